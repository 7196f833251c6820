import {
  astFromValue,
  getNamedType,
  GraphQLEnumType,
  GraphQLInputObjectType,
  GraphQLInterfaceType,
  GraphQLList,
  GraphQLNonNull,
  GraphQLObjectType,
  GraphQLScalarType,
  GraphQLUnionType,
  isEnumType,
  isInputObjectType,
  isInterfaceType,
  isIntrospectionType,
  isListType,
  isNonNullType,
  isScalarType,
  isSpecifiedScalarType,
  isUnionType,
  valueFromASTUntyped,
  type GraphQLArgument,
  type GraphQLArgumentConfig,
  type GraphQLField,
  type GraphQLFieldConfig,
  type GraphQLFieldResolver,
  type GraphQLInputField,
  type GraphQLNamedType,
  type GraphQLType,
} from 'graphql';
import { ConfigurationError } from '../../errors';
import { fieldsOf, type Resource } from '../../model/model';
import type { EnumType } from '../../model/scalar-type';
import { generatedInputOf, type GeneratedInput } from '../../operations/decorators';
import { exposedResource } from '../../operations/resources';
import { writeInputType } from '../mutations/input-types';
import { objectType } from '../object-types';
import { SCALARS } from '../scalars';
import type { FieldConfigs, TypeRegistry } from '../type-registry';
import type { Source } from './type-graphql';

export type SourceField = GraphQLField<unknown, unknown>;
type Resolver = GraphQLFieldResolver<unknown, unknown>;

export const OUR_SCALARS = new Map<string, GraphQLScalarType>([
  ...Object.values(SCALARS).map((scalar) => [scalar.name, scalar] as const),
  // What TypeGraphQL makes of `() => Date`.
  ['DateTimeISO', SCALARS.datetime],
]);

function byName<Item extends { name: string }, Config>(
  items: readonly Item[],
  convert: (item: Item) => Config,
): Record<string, Config> {
  return Object.fromEntries(items.map((item) => [item.name, convert(item)]));
}

/** A scalar that checks an input but leaves it as JSON. */
function checkingScalar(type: GraphQLScalarType): GraphQLScalarType {
  return new GraphQLScalarType({
    ...type.toConfig(),
    parseValue: (value) => {
      type.parseValue(value);
      return value;
    },
    parseLiteral: (node, variables) => {
      type.parseLiteral(node, variables);
      return valueFromASTUntyped(node, variables);
    },
  });
}

/**
 * The types that the API serves in place of TypeGraphQL's. Their inputs stay JSON values, such as an enum
 * member's name, so that the arguments of both protocols reach a resolver the same way.
 */
export class ServedTypes {
  private readonly served = new Map<GraphQLNamedType, GraphQLNamedType>();
  /** The model's enums, by name. A resolver's enum of the same name is the same type. */
  private readonly modelEnums: ReadonlyMap<string, EnumType>;

  constructor(
    private readonly types: TypeRegistry,
    private readonly source: Source,
    private readonly resolverOf: (field: SourceField) => Resolver,
  ) {
    const enums = types.model.resources.flatMap(fieldsOf).flatMap(({ type }) => type.enum ?? []);
    this.modelEnums = new Map(enums.map((each) => [each.name, each]));
  }

  /** The app's own types. Asking first gives them their names before a generated type can take one. */
  ownTypes(): GraphQLNamedType[] {
    const { schema, entities } = this.source;
    const roots: unknown[] = [schema.getQueryType(), schema.getMutationType()];
    return Object.values(schema.getTypeMap())
      .filter((type) => !roots.includes(type) && !isIntrospectionType(type) && !entities.has(type.name))
      .filter((type) => !isScalarType(type) || !generatedInputOf(type))
      .map((type) => this.of(type));
  }

  resourceOf(type: GraphQLType): Resource | undefined {
    return this.source.entities.get(getNamedType(type).name)?.resource;
  }

  of<Type extends GraphQLType>(type: Type): Type;
  of(type: GraphQLType): GraphQLType {
    // eslint-disable-next-line @typescript-eslint/no-unsafe-class-instance-assignment -- graphql's typings let a non-null type hold another
    if (isNonNullType(type)) return new GraphQLNonNull(this.of(type.ofType));
    if (isListType(type)) return new GraphQLList(this.of(type.ofType));
    const served = this.served.get(type) ?? this.shared(type) ?? this.own(type);
    this.served.set(type, served);
    return served;
  }

  field(field: SourceField, resolve = this.resolverOf(field)): GraphQLFieldConfig<unknown, unknown> {
    const { description, deprecationReason, extensions, astNode } = field;
    const args = byName(field.args, (argument) => this.input(argument));
    return { type: this.of(field.type), args, resolve, description, deprecationReason, extensions, astNode };
  }

  arguments(field: SourceField): GraphQLArgument[] {
    return field.args.map((argument) => ({ ...argument, ...this.input(argument) }) as GraphQLArgument);
  }

  /** The model's enum of this name, or else one with these members. */
  enumOf(name: string, members: EnumType['members']): EnumType {
    return this.modelEnums.get(name) ?? { name, members };
  }

  private input(input: GraphQLArgument | GraphQLInputField): GraphQLArgumentConfig {
    const { type, description, deprecationReason, extensions, astNode } = input;
    const literal = input.defaultValue === undefined ? undefined : astFromValue(input.defaultValue, type);
    const defaultValue = literal ? valueFromASTUntyped(literal) : undefined;
    return { type: this.of(type), defaultValue, description, deprecationReason, extensions, astNode };
  }

  /** The type that generated fields use too, if there is one. */
  private shared(type: GraphQLNamedType): GraphQLNamedType | undefined {
    const resource = this.resourceOf(type);
    if (resource) return objectType(this.types, resource);
    if (isScalarType(type)) {
      const input = generatedInputOf(type);
      if (input) return this.generated(input);
      return isSpecifiedScalarType(type) ? type : OUR_SCALARS.get(type.name);
    }
    const modelEnum = this.modelEnums.get(type.name);
    if (!isEnumType(type) || !modelEnum) return undefined;
    const names = (members: readonly { name: string }[]): string =>
      String(members.map(({ name }) => name).sort());
    if (names(type.getValues()) !== names(modelEnum.members)) return undefined;
    return this.types.scalar({ kind: 'enum', enum: modelEnum });
  }

  private generated({ entity, operation }: GeneratedInput): GraphQLNamedType {
    const resource = exposedResource(this.types.model, entity);
    const type = resource && writeInputType(this.types, resource, operation);
    if (type) return type;
    throw new ConfigurationError(
      `inputOf(${entity.name as string}) needs a resource with a rule for '${operation}' and a field to write.`,
    );
  }

  private own(type: GraphQLNamedType): GraphQLNamedType {
    return this.types.once(type, type.name, '', (name) => {
      if (name === type.name && !this.modelEnums.has(name)) return this.copy(type);
      throw new ConfigurationError(`The type name '${type.name}' is used twice in the API. Choose another.`);
    });
  }

  private copy(type: GraphQLNamedType): GraphQLNamedType {
    if (isScalarType(type)) return checkingScalar(type);
    if (isEnumType(type)) {
      const values = byName(type.getValues(), (member) => ({ ...member, value: member.name }));
      return new GraphQLEnumType({ ...type.toConfig(), values });
    }
    if (isInputObjectType(type)) {
      return new GraphQLInputObjectType({
        ...type.toConfig(),
        fields: () => byName(Object.values(type.getFields()), (field) => this.input(field)),
      });
    }
    if (isUnionType(type)) {
      const entity = type.getTypes().flatMap((member) => this.resourceOf(member) ?? [])[0];
      if (entity) {
        throw new ConfigurationError(
          `The union ${type.name} cannot hold the entity ${entity.name}. Give it an object type with the entity as a field.`,
        );
      }
      return new GraphQLUnionType({
        ...type.toConfig(),
        types: () => type.getTypes().map((each) => this.of(each)),
      });
    }
    const parts = {
      interfaces: () => type.getInterfaces().map((each) => this.of(each)),
      fields: (): FieldConfigs => byName(Object.values(type.getFields()), (field) => this.field(field)),
    };
    return isInterfaceType(type)
      ? new GraphQLInterfaceType({ ...type.toConfig(), ...parts })
      : new GraphQLObjectType({ ...type.toConfig(), ...parts });
  }
}
