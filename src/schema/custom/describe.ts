import {
  getNamedType,
  getNullableType,
  isAbstractType,
  isEnumType,
  isInputObjectType,
  isListType,
  isNonNullType,
  isScalarType,
  type GraphQLEnumType,
  type GraphQLInputObjectType,
  type GraphQLNamedType,
  type GraphQLObjectType,
  type GraphQLScalarType,
  type GraphQLType,
} from 'graphql';
import type { Engine } from '../../engine/engine';
import { ConfigurationError } from '../../errors';
import type { ScalarKind, ScalarType } from '../../model/scalar-type';
import { settingsOf } from '../../operations/decorators';
import type { ComplexType, CustomOperation, Slot, Typed, ValueType } from '../../operations/operation';
import { exposedResource } from '../../operations/resources';
import { transact } from '../../write/transaction';
import { SCALARS } from '../scalars';
import { coerceArguments } from './arguments';
import { prepareCall } from './calls';
import { PlainResult, plainFields } from './plain-result';
import { OUR_SCALARS, type ServedTypes, type SourceField } from './served-types';
import { checkRoles, handlerOf, type Source } from './type-graphql';

interface Described {
  readonly name: string;
  readonly description?: string | null;
  readonly type: GraphQLType;
  readonly defaultValue?: unknown;
}

/** Puts GraphQL's types in the terms of `ValueType`. */
class Describer {
  private readonly known = new Map<string, ValueType>();

  constructor(private readonly served: ServedTypes) {}

  slot({ name, description, type, defaultValue }: Described): Slot {
    const optional = !isNonNullType(type) || defaultValue !== undefined;
    return { name, description: description ?? '', optional, ...this.typed(type) };
  }

  /** Takes an input type as it is served, and an output type as TypeGraphQL made it. */
  typed(type: GraphQLType): Typed {
    const inner = getNullableType(type);
    const nullable = !isNonNullType(type);
    if (isListType(inner)) return { nullable, type: { kind: 'list', item: this.typed(inner.ofType) } };
    const named = getNamedType(type);
    const described = this.known.get(named.name) ?? this.named(named);
    this.known.set(named.name, described);
    return { nullable, type: described };
  }

  private named(type: GraphQLNamedType): ValueType {
    const resource = this.served.resourceOf(type);
    if (resource) return { kind: 'entity', resource };
    if (isScalarType(type) || isEnumType(type)) return { kind: 'scalar', type: this.scalar(type) };
    return this.complex(type as GraphQLObjectType | GraphQLInputObjectType);
  }

  private scalar(type: GraphQLScalarType | GraphQLEnumType): ScalarType {
    if (isEnumType(type)) {
      const members = type.getValues().map(({ name }, value) => ({ name, value }));
      return { kind: 'enum', enum: this.served.enumOf(type.name, members) };
    }
    const name = (OUR_SCALARS.get(type.name) ?? type).name;
    const kind = Object.entries(SCALARS).find(([, scalar]) => scalar.name === name)?.[0];
    return { kind: (kind as ScalarKind | undefined) ?? (name === 'ID' ? 'string' : 'json') };
  }

  private complex(type: GraphQLObjectType | GraphQLInputObjectType): ComplexType {
    const properties: Slot[] = [];
    const complex = {
      kind: 'complex',
      name: type.name,
      description: type.description ?? '',
      properties,
    } as const;
    // A type may lead back to itself.
    this.known.set(type.name, complex);
    const fields = isInputObjectType(type) ? Object.values(type.getFields()) : plainFields(type);
    properties.push(...fields.map((field) => this.slot(field)));
    return complex;
  }
}

function bindingOf(
  { model }: Engine,
  field: SourceField,
  parameters: readonly Slot[],
): CustomOperation['binding'] {
  const handler = handlerOf(field);
  const binding = handler && settingsOf(handler.target, handler.methodName).binding;
  if (!binding) return undefined;
  const resource = exposedResource(model, binding.entity());
  const type = parameters.find(({ name }) => name === binding.parameter)?.type;
  if (resource?.key.length === 1 && type?.kind === 'scalar')
    return { resource, parameter: binding.parameter };
  throw new ConfigurationError(
    `${field.name}: @BoundTo takes an entity in \`resources\` that has a key of one field, and the name of the argument that holds it.`,
  );
}

/** The resolvers' queries and mutations, but for those whose result is a union or an interface. */
export function describeOperations(engine: Engine, source: Source, served: ServedTypes): CustomOperation[] {
  const describer = new Describer(served);

  function describe(
    kind: CustomOperation['kind'],
    parent: GraphQLObjectType,
    field: SourceField,
  ): CustomOperation {
    const args = served.arguments(field);
    const parameters = args.map((argument) => describer.slot(argument));
    return {
      kind,
      name: field.name,
      description: field.description ?? '',
      parameters,
      result: describer.typed(field.type),
      binding: bindingOf(engine, field, parameters),
      async prepare(session, given) {
        const roles = handlerOf(field)?.roles;
        // A caller who may not use it is told that, whatever is wrong with the arguments.
        if (roles) checkRoles(session.user, roles, field.name);
        const call = await prepareCall(source, session, field, coerceArguments(args, given));
        const run = (): Promise<unknown> => new PlainResult(source, served, session).of(parent, field, call);
        return kind === 'action' ? () => transact(session, run) : run;
      },
    };
  }

  const roots = [
    ['function', source.schema.getQueryType()],
    ['action', source.schema.getMutationType()],
  ] as const;
  return roots.flatMap(([kind, parent]) =>
    parent
      ? Object.values(parent.getFields())
          .filter((field) => !isAbstractType(getNamedType(field.type)))
          .map((field) => describe(kind, parent, field))
      : [],
  );
}
