import type { Key } from '../../model/model';
import type { Call } from '../call';
import { DEFAULT_FORMAT } from '../http/negotiation';
import type { Step } from '../target';
import { nestedRequest } from './plan';
import { missing, priceAndPrepare, printingOf, resultAt, runPriced, shapingOf } from './read';
import { etagField, selectKey, valueOutput } from './selection';

export interface Located {
  readonly key: Key;
  readonly version: string | number | undefined;
}

/** The key and version of the entity at the end of a path, if the caller can see one there. */
export async function locate(call: Call, step: Step): Promise<Located | undefined> {
  const { resource } = step;
  const printing = printingOf(call);
  const shaping = shapingOf(call, DEFAULT_FORMAT, printing);
  const version = etagField(resource, shaping)?.name;
  const outputs = [...selectKey(resource).outputs, ...(version === undefined ? [] : [valueOutput(version)])];
  const plan = priceAndPrepare(call, nestedRequest(step, {}, { kind: 'row', outputs }), shaping);
  const row = resultAt(step, await runPriced(call, plan, printing));
  if (!row) return undefined;
  return {
    key: Object.fromEntries(resource.key.map(({ name }) => [name, row[name]])),
    version: version === undefined ? undefined : (row[version] as string | number),
  };
}

export async function locateExisting(call: Call, step: Step): Promise<Located> {
  const located = await locate(call, step);
  if (!located) throw missing(step);
  return located;
}
