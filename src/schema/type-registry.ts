import {
  GraphQLEnumType,
  GraphQLList,
  GraphQLNonNull,
  type GraphQLFieldConfigMap,
  type GraphQLNamedType,
  type GraphQLNullableType,
  type GraphQLScalarType,
} from 'graphql';
import type { Limits } from '../limits';
import type { Model, Resource } from '../model/model';
import { firstFree, inWords } from '../model/names';
import type { ScalarType } from '../model/scalar-type';
import { SCALARS } from './scalars';

export type FieldConfigs = GraphQLFieldConfigMap<unknown, unknown>;

export function nonNull<T extends GraphQLNullableType>(type: T): GraphQLNonNull<T> {
  return new GraphQLNonNull(type);
}

/** `[T!]` */
export function listOf<T extends GraphQLNullableType>(type: T): GraphQLList<GraphQLNonNull<T>> {
  return new GraphQLList(nonNull(type));
}

/** The named types of one schema. Each is made once, and gets a name that no other has. */
export class TypeRegistry {
  /** Fields that code resolves, to be added to a resource's type before the schema is made. */
  readonly codeFields = new Map<Resource, FieldConfigs>();
  private readonly types = new Map<unknown, Map<string, GraphQLNamedType>>();
  private readonly taken = new Set([
    'Query',
    'Mutation',
    'Subscription',
    'ID',
    ...Object.values(SCALARS).map(({ name }) => name),
  ]);
  private readonly resourceNames = new Map<unknown, string>();

  constructor(
    readonly model: Model,
    readonly limits: Limits,
  ) {
    // Resources come first, so that a table `AlbumPage` keeps its name beside the page type of `Album`.
    for (const resource of model.resources) this.resourceNames.set(resource, this.claim(resource.name));
  }

  /** The type that plays one part, such as `Filter`, for `owner`. It is named by `stem` and the part. */
  once<T extends GraphQLNamedType>(owner: unknown, stem: string, part: string, make: (name: string) => T): T {
    const parts = this.types.get(owner) ?? new Map<string, GraphQLNamedType>();
    this.types.set(owner, parts);
    const type =
      parts.get(part) ?? make((part === '' && this.resourceNames.get(owner)) || this.claim(stem + part));
    parts.set(part, type);
    return type as T;
  }

  scalar({ kind, enum: enumType }: ScalarType): GraphQLScalarType | GraphQLEnumType {
    if (kind !== 'enum') return SCALARS[kind];
    const { name: stem = 'Enum', members = [] } = enumType ?? {};
    const values = members.map(
      ({ name, value }) => [name, { description: `Stored as \`${String(value)}\`.` }] as const,
    );
    const description = `The values of ${inWords(stem)}.`;
    return this.once(
      `enum ${stem}`,
      stem,
      '',
      (name) => new GraphQLEnumType({ name, description, values: Object.fromEntries(values) }),
    );
  }

  private claim(wanted: string): string {
    const name = firstFree([wanted], (candidate) => this.taken.has(candidate));
    this.taken.add(name);
    return name;
  }
}
