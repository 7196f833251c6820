import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ConfigurationError } from '../errors';
import { modelFrom } from '../server/data-api';
import type { DataApiOptions } from '../server/options';
import type { Source } from './source';

/** A module compiled from ESM to CommonJS has its default export one level further down. */
function defaultExport(module: unknown): unknown {
  const inner = (module as { default?: unknown } | null | undefined)?.default;
  return inner === undefined ? module : defaultExport(inner);
}

async function evaluate(file: string): Promise<unknown> {
  try {
    const exported = await defaultExport(await import(pathToFileURL(resolve(file)).href));
    return typeof exported === 'function' ? await (exported as () => unknown)() : exported;
  } catch (cause) {
    const { code, message = String(cause) } = Object(cause) as { code?: string; message?: string };
    const reason =
      code === 'ERR_UNKNOWN_FILE_EXTENSION' ? 'it is not JavaScript. Compile it first.' : message || code;
    throw new ConfigurationError(`Cannot load ${file}: ${String(reason)}`, { cause });
  }
}

/** Loads an ESM or CommonJS module that exports the options of `createDataApi`, or a function that gives them. */
export async function loadConfig(file: string): Promise<Source> {
  if (!existsSync(file)) throw new ConfigurationError(`Cannot load ${file}: there is no such file.`);
  const options = (await evaluate(file)) as DataApiOptions<unknown>;
  return { model: modelFrom(options), options };
}
