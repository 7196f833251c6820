import { ApiError, badInput } from '../../errors';
import { parseExactJson } from '../../http/exact-json';
import type { CustomOperation, Slot, Typed } from '../../operations/operation';
import { rawValue } from '../../query/bind-literal';
import { isPlainObject, toInput } from '../../query/input';
import { findByName } from '../../query/members';
import { Parsing, Scanner } from '../../query/syntax/scanner';
import type { Call } from '../call';
import { notImplemented } from '../http/error-response';
import { headerOf } from '../http/exchange';
import { jsonBodyOf } from '../http/json-body';
import { JSON_TYPE } from '../http/negotiation';
import { scalarFromPayload } from '../payload';
import { parseParameterValue } from '../url/parse-path';
import type { Argument, ArgumentValue } from '../url/syntax';

function slotNamed(slots: readonly Slot[], name: string): Slot | undefined {
  return findByName(new Map(slots.map((slot) => [slot.name, slot])), name, true);
}

function fromPayload({ type }: Typed, value: unknown): unknown {
  if (type.kind === 'scalar') return scalarFromPayload(type.type, value);
  if (type.kind === 'list' && Array.isArray(value)) return value.map((item) => fromPayload(type.item, item));
  return type.kind === 'complex' && isPlainObject(value)
    ? slotValues(type.properties, Object.entries(value))
    : value;
}

/** Annotations are dropped. An unknown name is kept, for the operation to refuse with its other findings. */
function slotValues(
  slots: readonly Slot[],
  entries: readonly (readonly [string, unknown])[],
): Record<string, unknown> {
  const values = new Map<string, unknown>();
  for (const [written, value] of entries) {
    // Dropped like any other annotation, it would lose the link without a word.
    if (/@(?:odata\.)?bind$/.test(written))
      throw notImplemented(`'${written}' in a parameter, in place of a key,`);
    if (written.includes('@')) continue;
    const slot = slotNamed(slots, written);
    const name = slot?.name ?? written;
    if (values.has(name)) throw badInput(`'${name}' is given more than once.`);
    values.set(name, slot ? fromPayload(slot, value) : value);
  }
  return Object.fromEntries(values);
}

/** An action's parameters, from a body that may be absent (Protocol 11.5.5.1). */
export function actionArguments(
  { request, session }: Call,
  { parameters }: CustomOperation,
): Record<string, unknown> {
  const hasBody = request.json !== undefined || request.body.length > 0;
  const type = headerOf(request, 'content-type');
  if (hasBody || (type !== undefined && !type.toLowerCase().startsWith(JSON_TYPE))) {
    return slotValues(parameters, Object.entries(jsonBodyOf(request, session.engine.limits)));
  }
  // Another site's page can send a POST with no media type unasked, and the browser adds stored credentials.
  const site = headerOf(request, 'sec-fetch-site');
  if (type === undefined && (site === 'cross-site' || site === 'same-site')) {
    throw new ApiError('FORBIDDEN', `A request from another site must have Content-Type: ${JSON_TYPE}.`);
  }
  return {};
}

/** A function's parameters: in parentheses or, without those, as query options (Protocol 11.5.4.1.1). */
export function functionArguments(
  call: Call,
  { parameters }: CustomOperation,
  inline: readonly Argument[],
): Record<string, unknown> {
  const { aliases, custom } = call.url;
  const { limits } = call.session.engine;
  const parsing = new Parsing(limits, { aliases });
  const implicit = (inline.length > 0 ? [] : [...aliases, ...custom])
    .filter(([name]) => slotNamed(parameters, name))
    .map(([name, text]) => ({ name, value: new Scanner(text, parsing, name).whole(parseParameterValue) }));
  parsing.finish();

  const jsonOf = (value: ArgumentValue, slot: Slot | undefined): unknown => {
    if (value.kind === 'json') return parseExactJson(value.text, limits);
    const text = toInput(value.text).value;
    if (value.type === 'null') return null;
    return slot?.type.kind === 'scalar' ? rawValue(slot.type.type, text) : text;
  };
  const entries = [...inline, ...implicit].map(({ name, value }) => {
    if (name === undefined)
      throw badInput(`Name each parameter, as in (${parameters[0]?.name ?? 'name'}=…).`);
    return [name, jsonOf(value, slotNamed(parameters, name))] as const;
  });
  return slotValues(parameters, entries);
}
