import { badInput } from '../../errors';
import { decodeText, parseExactJson } from '../../http/exact-json';
import { allows, type Embedded, type Field } from '../../model/model';
import { rawValue } from '../../query/bind-literal';
import { isPlainObject } from '../../query/input';
import { Writer } from '../../write/writer';
import type { Call } from '../call';
import { noContent, type ODataResponse } from '../http/exchange';
import { jsonBodyOf } from '../http/json-body';
import { locate } from '../read/locate';
import { read } from '../read/read';
import { mayRead } from '../read/read-back';
import type { PropertyTarget } from '../target';
import { entityToChange } from './conditions';
import { asPreferred } from './entities';
import { ValueReader } from './payload/values';

function rawBody({ request, session }: Call, { type }: Field): unknown {
  if (request.json !== undefined) {
    if (type.kind === 'binary' || type.kind === 'json' || typeof request.json === 'string')
      return request.json;
    throw badInput('In a JSON batch, give a raw value as a string.');
  }
  if (type.kind === 'binary') return request.body;
  const text = decodeText(request.body);
  return type.kind === 'json' ? parseExactJson(text, session.engine.limits) : rawValue(type, text);
}

/** PUT replaces a complex value, so what it leaves out becomes null. */
function withNulls({ shape }: Embedded, value: unknown, user: unknown): unknown {
  if (!isPlainObject(value)) return value;
  const whole = { ...value };
  for (const member of shape.members.values()) {
    if (!allows(member.read, user) || !allows(member.write, user)) continue;
    const inner = Object.hasOwn(value, member.name) ? value[member.name] : null;
    whole[member.name] = member.kind === 'embedded' ? withNulls(member, inner, user) : inner;
  }
  return whole;
}

function newValue(call: Call, { member, isRaw }: PropertyTarget): unknown {
  const { request, session } = call;
  const reader = new ValueReader();
  if (request.method === 'DELETE') return null;
  if (isRaw && member.kind === 'field') return reader.value(member, rawBody(call, member));
  const payload = jsonBodyOf(request, session.engine.limits);
  if (member.kind === 'embedded') {
    const value = reader.value(member, payload);
    return request.method === 'PUT' ? withNulls(member, value, session.user) : value;
  }
  if (!Object.hasOwn(payload, 'value')) throw badInput('Give the new value as {"value":…}.');
  return reader.value(member, payload.value);
}

/** PUT, PATCH or DELETE of one property (Protocol 11.4.9). */
export async function writeProperty(call: Call, target: PropertyTarget): Promise<ODataResponse> {
  const { resource } = target.last;
  const input = target.path.reduceRight((value, name) => ({ [name]: value }), newValue(call, target));
  const [given, precondition] = await entityToChange(call, target.last);
  const key = await new Writer(call.session, resource).update(
    given,
    input as Record<string, unknown>,
    precondition,
  );
  const last = { resource, keys: [key] };
  const isVisible =
    mayRead(call, resource) && allows(target.member.read, call.session.user) && (await locate(call, last));
  return asPreferred(call, isVisible ? await read(call, { ...target, last }) : noContent(), false);
}
