import {
  getNamedType,
  isInputObjectType,
  typeFromAST,
  TypeInfo,
  visit,
  visitWithTypeInfo,
  type DocumentNode,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { badInput } from '../../errors';
import { exactNumber, LongNumber } from '../../http/exact-json';
import { handlerOf } from '../../schema/custom/type-graphql';
import { SCALARS } from '../../schema/scalars';

const TAKES_DIGITS = ['BigInt', 'Decimal', 'ID'];

const resolverVariables = new WeakMap<DocumentNode, ReadonlySet<string>>();

/** The variables that are given to the app's own resolvers, whose JSON holds only doubles. */
function variablesOfResolvers(schema: GraphQLSchema, document: DocumentNode): ReadonlySet<string> {
  const known = resolverVariables.get(document);
  if (known) return known;
  const names = new Set<string>();
  const types = new TypeInfo(schema);
  visit(
    document,
    visitWithTypeInfo(types, {
      Variable({ name }) {
        const field = types.getFieldDef();
        if (field && handlerOf(field)) names.add(name.value);
      },
    }),
  );
  resolverVariables.set(document, names);
  return names;
}

function settleNumber(digits: string, type: GraphQLNamedType | undefined, isForResolver: boolean): unknown {
  if (TAKES_DIGITS.includes(type?.name ?? '')) return digits;
  const number = Number(digits);
  const isJson = type === SCALARS.json;
  const isChangedInteger = /^-?\d+$/.test(digits) && String(number) !== digits;
  if (isChangedInteger && (isJson ? isForResolver : type?.name !== 'Float')) {
    throw badInput(`The number ${digits.slice(0, 60)} would lose digits here. Send it as a string.`);
  }
  return isJson ? exactNumber(digits) : number;
}

function settle(value: unknown, type: GraphQLNamedType | undefined, isForResolver: boolean): unknown {
  if (value instanceof LongNumber) return settleNumber(value.digits, type, isForResolver);
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => settle(item, type, isForResolver));
  const fields = isInputObjectType(type) ? type.getFields() : {};
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [
      name,
      settle(item, type === SCALARS.json ? type : getNamedType(fields[name]?.type), isForResolver),
    ]),
  );
}

/** Gives each long number in the variables the form that keeps it exact in its type, or refuses it. */
export function settleLongNumbers(
  schema: GraphQLSchema,
  document: DocumentNode,
  operation: OperationDefinitionNode | undefined,
  variables: Readonly<Record<string, unknown>> = {},
): Record<string, unknown> {
  const given = (operation?.variableDefinitions ?? []).filter(({ variable }) =>
    Object.hasOwn(variables, variable.name.value),
  );
  const forResolvers = variablesOfResolvers(schema, document);
  return Object.fromEntries(
    given.map(({ variable: { name }, type }) => [
      name.value,
      settle(variables[name.value], getNamedType(typeFromAST(schema, type)), forResolvers.has(name.value)),
    ]),
  );
}
