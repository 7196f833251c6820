import {
  getNamedType,
  isInputObjectType,
  typeFromAST,
  type GraphQLNamedType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { badInput } from '../../errors';
import { LongNumber } from '../../http/exact-json';

const TAKES_DIGITS = ['BigInt', 'Decimal', 'ID'];

/** Whether JSON text may hold a number that a double would round. Most does not, and needs no second look. */
export function mayHoldLongNumber(json: string): boolean {
  return /\d[\d.]{15}/.test(json);
}

function settle(value: unknown, type: GraphQLNamedType | undefined): unknown {
  if (value instanceof LongNumber) {
    const { digits } = value;
    if (TAKES_DIGITS.includes(type?.name ?? '')) return digits;
    const number = Number(digits);
    if (type?.name !== 'Float' && /^-?\d+$/.test(digits) && String(number) !== digits) {
      throw badInput(`The number ${digits.slice(0, 60)} would lose digits here. Send it as a string.`);
    }
    return number;
  }
  if (typeof value !== 'object' || value === null) return value;
  if (Array.isArray(value)) return value.map((item) => settle(item, type));
  const fields = isInputObjectType(type) ? type.getFields() : {};
  return Object.fromEntries(
    Object.entries(value).map(([name, item]) => [name, settle(item, getNamedType(fields[name]?.type))]),
  );
}

/** Gives each long number in the variables the form that keeps it exact in its type, or refuses it. */
export function settleLongNumbers(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode | undefined,
  variables: Readonly<Record<string, unknown>> = {},
): Record<string, unknown> {
  const given = (operation?.variableDefinitions ?? []).filter(({ variable }) =>
    Object.hasOwn(variables, variable.name.value),
  );
  return Object.fromEntries(
    given.map(({ variable: { name }, type }) => [
      name.value,
      settle(variables[name.value], getNamedType(typeFromAST(schema, type))),
    ]),
  );
}
