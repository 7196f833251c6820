import { escapeIdentifier, escapeLiteral } from 'pg';

/** Server settings by name. */
export type Settings = Readonly<Record<string, string>>;

/**
 * JIT compilation takes longer than most whole reads, and wide statements cross its cost threshold easily.
 * With fewer extra digits than one, a float's text would not give the same float back.
 */
export function engineSettings(timeoutMs: number, searchPath: string | readonly string[] = []): Settings {
  const schemas = [searchPath].flat().map(escapeIdentifier).join(',');
  return {
    statement_timeout: String(timeoutMs),
    jit: 'off',
    extra_float_digits: '1',
    ...(schemas && { search_path: schemas }),
  };
}

function assignments(settings: Settings, local: boolean): string[] {
  return Object.entries(settings).map(
    ([name, value]) => `set_config('${name}', ${escapeLiteral(value)}, ${String(local)})`,
  );
}

/** A statement that applies the settings until the session or the transaction ends. */
export function applySettings(settings: Settings, scope: 'session' | 'transaction'): string {
  return `select ${assignments(settings, scope === 'transaction').join(', ')}`;
}
