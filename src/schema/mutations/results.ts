import {
  GraphQLBoolean,
  GraphQLInt,
  GraphQLObjectType,
  type GraphQLOutputType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Session } from '../../engine/session';
import type { Key, Resource } from '../../model/model';
import { verdictFor } from '../../write/write';
import { objectType } from '../object-types';
import type { FieldReader } from '../field-reader';
import { generated } from '../roles';
import { listOf, nonNull, type FieldConfigs, type TypeRegistry } from '../type-registry';
import { infoFor, selectedBelow } from './field-info';

/** The row, which is null for a caller who may write it but not read it. Where nobody may read it, just `true`. */
export function rowResultType(types: TypeRegistry, resource: Resource): GraphQLOutputType {
  const { rules, scope } = resource;
  if (rules.read === false) return nonNull(GraphQLBoolean);
  const type = objectType(types, resource);
  return rules.read === true && scope === undefined ? nonNull(type) : type;
}

/** No alias can be spelt this way, so none can take the count's place. */
const COUNTED = '$count';

const COUNT: FieldConfigs[string] = {
  type: nonNull(GraphQLInt),
  description: 'How many rows were written, not counting nested ones.',
  resolve: (result) => (result as Record<string, unknown>)[COUNTED],
};

export function countResultType(types: TypeRegistry): GraphQLOutputType {
  const description = 'The outcome of a mutation of many rows.';
  return nonNull(
    types.once(
      COUNT,
      'Count',
      'Result',
      (name) => new GraphQLObjectType({ name, description, fields: { count: COUNT } }),
    ),
  );
}

export function listResultType(types: TypeRegistry, resource: Resource): GraphQLOutputType {
  if (resource.rules.read === false) return countResultType(types);
  const items = generated(
    { kind: 'items' },
    {
      type: nonNull(listOf(objectType(types, resource))),
      description: 'Those of the rows that you may read.',
    },
  );
  const description = `The outcome of creating or updating many rows of ${resource.name}.`;
  return nonNull(
    types.once(
      resource,
      resource.name,
      'ListResult',
      (name) => new GraphQLObjectType({ name, description, fields: { count: COUNT, items } }),
    ),
  );
}

/** Reads written rows back, inside the transaction and under the caller's read rules. */
export class Results {
  constructor(
    private readonly reader: FieldReader,
    private readonly resource: Resource,
  ) {}

  async row(session: Session, info: GraphQLResolveInfo, key: Key): Promise<unknown> {
    if (this.resource.rules.read === false) return true;
    const [row = null] = await this.rows(session, info, [key]);
    return row;
  }

  async list(session: Session, info: GraphQLResolveInfo, keys: readonly Key[]): Promise<object> {
    const lists: [string, unknown[]][] = [];
    for (const selected of selectedBelow(info, session.engine.limits)) {
      if (selected.role?.kind !== 'items') continue;
      lists.push([selected.key, await this.rows(session, infoFor(info, selected, info.path), keys)]);
    }
    return { ...Object.fromEntries(lists), [COUNTED]: keys.length };
  }

  private async rows(session: Session, info: GraphQLResolveInfo, keys: readonly Key[]): Promise<unknown[]> {
    const { resource } = this;
    const verdict = verdictFor(session.user, resource.rules.read);
    if (verdict === false) return [];
    const known =
      verdict === true && resource.scope === undefined ? this.fromKeys(session, info, keys) : undefined;
    return known ?? (await this.reader.rows(session, info, resource, keys)).filter((row) => row !== null);
  }

  /** A selection such as `{ id }` needs no statement, where a key has only one spelling. */
  private fromKeys(session: Session, info: GraphQLResolveInfo, keys: readonly Key[]): object[] | undefined {
    const selection = selectedBelow(info, session.engine.limits).filter(({ field }) => field);
    const plain = this.resource.key.filter(({ type }) => ['int', 'bigint', 'uuid'].includes(type.kind));
    if (
      !selection.every(({ role }) => role?.kind === 'member' && plain.some((field) => field === role.member))
    )
      return undefined;
    return keys.map((values) => Object.fromEntries(selection.map(({ key, name }) => [key, values[name]])));
  }
}
