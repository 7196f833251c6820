import { badInput } from '../../../errors';
import { inputMembersOf, type Embedded, type Field, type Shape } from '../../../model/model';
import { isPlainObject } from '../../../query/input';
import { findByName } from '../../../query/members';
import { qualified } from '../../edm';
import { scalarFromPayload } from '../../payload';
import { controlInformation } from '../references';

export type Payload = Readonly<Record<string, unknown>>;

/** What the write layer takes, by member name. A map, since a client may name a property `__proto__`. */
export type Entries = Map<string, unknown>;

/** One is enough to refuse the payload, and each costs a search for a suggestion. */
const UNKNOWN_NAMES_REPORTED = 100;

function checkType(shape: Shape, payload: Payload): void {
  const type = controlInformation(payload, 'type');
  if (type === undefined || (typeof type === 'string' && type.replace(/^.*#/s, '') === qualified(shape.name)))
    return;
  throw badInput(`The type here must be #${qualified(shape.name)}.`);
}

/** Puts structural properties into the engine's forms. Mistakes in them are left for the write layer to report. */
export class ValueReader {
  private unknownNames = 0;

  value(member: Field | Embedded, value: unknown): unknown {
    if (member.kind === 'field') return scalarFromPayload(member.type, value);
    return isPlainObject(value)
      ? Object.fromEntries(this.properties(member.shape, value, () => false))
      : value;
  }

  /** Values that only the service sets are ignored (Protocol 11.4.2, 11.4.3), unless they are `checked` later. */
  properties(shape: Shape, payload: Payload, checked: (field: Field) => boolean): Entries {
    checkType(shape, payload);
    const members = inputMembersOf(shape);
    const entries: Entries = new Map();
    for (const [name, value] of Object.entries(payload)) {
      if (name.includes('@')) continue;
      const member = findByName(members, name, true);
      if (!member) {
        if (++this.unknownNames <= UNKNOWN_NAMES_REPORTED) entries.set(name, value);
        continue;
      }
      if (entries.has(member.name)) throw badInput(`'${member.name}' is given more than once.`);
      if (member.kind === 'relation') continue;
      if (member.write !== false || (member.kind === 'field' && checked(member))) {
        entries.set(member.name, this.value(member, value));
      }
    }
    return entries;
  }
}
