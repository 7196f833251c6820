import { escapeIdentifier, escapeLiteral } from 'pg';

/** Server settings by name. */
export type Settings = Readonly<Record<string, string>>;

/** JIT compilation takes longer than most whole reads, and wide statements cross its cost threshold easily. */
export function readSettings(timeoutMs: number, searchPath: string | readonly string[] = []): Settings {
  const schemas = [searchPath].flat().map(escapeIdentifier).join(',');
  return { statement_timeout: String(timeoutMs), jit: 'off', ...(schemas && { search_path: schemas }) };
}

/** A statement that bounds the rest of a transaction's statements, and so their waits for locks. */
export function writeSettings(timeoutMs: number): string {
  return `set local statement_timeout = ${String(timeoutMs)}`;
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

/** Statements that apply the settings to one read in someone else's transaction, and then put theirs back. */
export function borrowSettings(settings: Settings): { before: string; after: string } {
  const names = Object.keys(settings);
  const copy = (from: string, to: string): string => `set_config('${to}', current_setting('${from}'), true)`;
  const save = names.map((name) => copy(name, `querylane.${name}`));
  const restore = names.map((name) => copy(`querylane.${name}`, name));
  return {
    before: `select ${[...save, ...assignments(settings, true)].join(', ')}`,
    after: `select ${restore.join(', ')}`,
  };
}
