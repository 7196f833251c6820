import {
  defaultFieldResolver,
  getNamedType,
  isEnumType,
  type GraphQLFieldResolver,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLResolveInfo,
} from 'graphql';
import type { Engine } from '../../engine/engine';
import type { Session } from '../../engine/session';
import { ConfigurationError, denied } from '../../errors';
import { withRoundedNumbers } from '../../http/exact-json';
import { allows, type Resource } from '../../model/model';
import { contextOf } from '../../operations/context';
import { settingsOf } from '../../operations/decorators';
import type { CustomOperation } from '../../operations/operation';
import { anyMember, withPropertyValues } from '../../operations/rows';
import { sessionOf } from '../context';
import type { FieldReader } from '../field-reader';
import { generated, PRIVATE_ROW } from '../roles';
import type { FieldConfigs, TypeRegistry } from '../type-registry';
import type { Arguments } from './arguments';
import { prepareCall, type Call } from './calls';
import { describeOperations } from './describe';
import { EntityResults, mapLeaves } from './results';
import { ServedTypes, type SourceField } from './served-types';
import { buildSource, handlerOf, type ResolverOptions, type Source } from './type-graphql';

type Resolver = GraphQLFieldResolver<unknown, unknown, Arguments>;
type FieldConfig = FieldConfigs[string];

function fieldsOfType(type: GraphQLObjectType | null | undefined): SourceField[] {
  return Object.values(type?.getFields() ?? {});
}

/** The key, what `@Needs` names, and what `@Root('name')` does. */
function needsOf(resource: Resource, field: SourceField): string[] {
  const { target = Object, methodName = '', params = [] } = handlerOf(field) ?? {};
  const declared = [
    ...settingsOf(target, methodName).needs,
    ...params.flatMap((parameter) => (parameter.kind === 'root' && parameter.propertyName) || []),
  ];
  const unknown = declared.find((name) => anyMember(resource, name)?.kind !== 'field');
  if (unknown === undefined) return [...resource.key.map(({ name }) => name), ...declared];
  throw new ConfigurationError(
    `${resource.name}.${field.name} needs '${unknown}', which is not a field. For a relation, name its foreign key.`,
  );
}

/** What an API's resolvers add to its schema. Making it also adds their fields to the resources' types. */
export class CustomSchema {
  readonly ownTypes: readonly GraphQLNamedType[];
  readonly queries: FieldConfigs = {};
  readonly mutations: FieldConfigs = {};
  private readonly source: Source;
  private readonly served: ServedTypes;
  private readonly entities: EntityResults;

  constructor(
    private readonly engine: Engine,
    types: TypeRegistry,
    reader: FieldReader,
    options: ResolverOptions,
  ) {
    const { schema, entities } = (this.source = buildSource(engine, options));
    this.entities = new EntityResults(reader);
    this.served = new ServedTypes(
      types,
      this.source,
      (field) => this.resolver(field) as GraphQLFieldResolver<unknown, unknown>,
    );
    this.ownTypes = this.served.ownTypes();
    for (const [name, { resource }] of entities) {
      // A field without a handler comes from a base class's @Field, which must not expose anything.
      const resolved = fieldsOfType(schema.getType(name) as GraphQLObjectType).filter((field) => {
        const handler = handlerOf(field);
        return handler && 'kind' in handler && handler.kind === 'external';
      });
      const fields = { ...types.codeFields.get(resource) };
      for (const field of resolved) fields[field.name] = this.codeField(resource, field);
      types.codeFields.set(resource, fields);
    }
    for (const field of fieldsOfType(schema.getQueryType()))
      this.queries[field.name] = this.served.field(field);
    for (const field of fieldsOfType(schema.getMutationType()))
      this.mutations[field.name] = this.mutation(field);
  }

  /** The queries and mutations, for protocols other than GraphQL. */
  operations(): CustomOperation[] {
    return describeOperations(this.engine, this.source, this.served);
  }

  private resolver(field: SourceField): Resolver {
    const { type, resolve = defaultFieldResolver } = field;
    // A plain property has nothing to prepare or convert, and a long list has many of them.
    if (
      !handlerOf(field) &&
      !this.served.resourceOf(type) &&
      !isEnumType(getNamedType(type)) &&
      field.args.length === 0
    )
      return (root, args, context, info) =>
        resolve(root, args, contextOf(sessionOf(this.engine, context, info)), info);
    return async (root, args, context, info) => {
      const session = sessionOf(this.engine, context, info);
      return this.complete(session, field, await prepareCall(this.source, session, field, args), root, info);
    };
  }

  private async complete(
    session: Session,
    field: SourceField,
    call: Call,
    root: unknown,
    info: GraphQLResolveInfo,
  ): Promise<unknown> {
    const value: unknown = await call(root, info);
    const resource = this.served.resourceOf(field.type);
    if (resource) return this.entities.read(session, info, resource, value);
    const named = getNamedType(field.type);
    return isEnumType(named) ? mapLeaves(field.type, value, (each) => named.serialize(each)) : value;
  }

  private codeField(resource: Resource, field: SourceField): FieldConfig {
    const resolve = this.resolver(field);
    const replaced = resource.members.get(field.name);
    const config = this.served.field(field, (row, args: Arguments, context, info) => {
      const { user } = sessionOf(this.engine, context, info);
      if (replaced && !allows(replaced.read, user))
        throw denied(user, `read '${field.name}' of ${resource.name}`);
      const needed = withRoundedNumbers((row as { [PRIVATE_ROW]?: object })[PRIVATE_ROW] ?? {}) as object;
      return resolve(withPropertyValues(resource, needed), args, context, info);
    });
    const { extensions } = generated({ kind: 'code', needs: needsOf(resource, field) }, config);
    return { ...config, extensions: { ...config.extensions, ...extensions } };
  }

  /** `atomicFields` calls `querylanePrepare` first, and then the resolver inside the transaction. */
  private mutation(field: SourceField): FieldConfig {
    const prepared = new WeakMap<Session, Map<string | number, Call>>();
    const querylanePrepare = async (
      session: Session,
      args: Arguments,
      responseKey: string,
    ): Promise<void> => {
      const call = await prepareCall(this.source, session, field, args);
      prepared.set(session, (prepared.get(session) ?? new Map<string, Call>()).set(responseKey, call));
    };
    const config = this.served.field(field, (root, _args, context, info) => {
      const session = sessionOf(this.engine, context, info);
      const call = prepared.get(session)?.get(info.path.key) as Call;
      return this.complete(session, field, call, root, info);
    });
    return { ...config, extensions: { ...config.extensions, querylanePrepare } };
  }
}
