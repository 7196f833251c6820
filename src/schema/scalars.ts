import {
  GraphQLBoolean,
  GraphQLError,
  GraphQLFloat,
  GraphQLInt,
  GraphQLScalarType,
  GraphQLString,
  Kind,
  type ValueNode,
} from 'graphql';
import { GraphQLJSON } from 'graphql-scalars';
import { exactNumber } from '../http/exact-json';
import type { ScalarKind } from '../model/scalar-type';
import { parseValue } from '../model/values';

/** A scalar whose values are the engine's own form of `kind`. */
function scalar(name: string, kind: ScalarKind, description: string): GraphQLScalarType {
  const parse = (raw: unknown): unknown => {
    try {
      return parseValue({ kind }, raw);
    } catch (error) {
      throw new GraphQLError((error as Error).message, { extensions: { code: 'BAD_USER_INPUT' } });
    }
  };
  return new GraphQLScalarType({
    name,
    description,
    // The database has formatted its values already; a resolver's may be a Date, a bigint or a Buffer.
    serialize: (value) => (typeof value === 'string' ? value : parse(value)),
    parseValue: parse,
    // A number's digits are taken as written, before a float could round them.
    parseLiteral: (node) => parse('value' in node && node.kind !== Kind.ENUM ? node.value : undefined),
  });
}

/** A JSON value that is written in the document, with every digit of its numbers. */
function jsonLiteral(node: ValueNode, variables?: Readonly<Record<string, unknown>> | null): unknown {
  switch (node.kind) {
    case Kind.INT:
    case Kind.FLOAT:
      return exactNumber(node.value);
    case Kind.LIST:
      return node.values.map((item) => jsonLiteral(item, variables));
    case Kind.OBJECT: {
      const object = Object.create(null) as Record<string, unknown>;
      for (const { name, value } of node.fields) object[name.value] = jsonLiteral(value, variables);
      return object;
    }
    default:
      return GraphQLJSON.parseLiteral(node, variables);
  }
}

/** The GraphQL type of each kind of value but enums. */
export const SCALARS: Readonly<Record<Exclude<ScalarKind, 'enum'>, GraphQLScalarType>> = {
  string: GraphQLString,
  boolean: GraphQLBoolean,
  int: GraphQLInt,
  float: GraphQLFloat,
  bigint: scalar(
    'BigInt',
    'bigint',
    'A 64-bit integer, as a string so that no digit is lost: `"9007199254740993"`.',
  ),
  decimal: scalar('Decimal', 'decimal', 'An exact decimal number, as a string: `"0.10"`.'),
  date: scalar('Date', 'date', 'A calendar date: `"2024-01-31"`.'),
  datetime: scalar(
    'DateTime',
    'datetime',
    'An instant in ISO 8601, given in any zone and returned in UTC: `"2024-01-31T09:30:00.000Z"`.',
  ),
  time: scalar('Time', 'time', 'A time of day: `"09:30:00"`.'),
  uuid: scalar('UUID', 'uuid', 'A UUID: `"123e4567-e89b-12d3-a456-426614174000"`.'),
  binary: scalar('Base64', 'binary', 'Bytes, as base64 text.'),
  json: new GraphQLScalarType({
    ...GraphQLJSON.toConfig(),
    description: 'Any JSON value.',
    specifiedByURL: undefined,
    parseLiteral: jsonLiteral,
  }),
};

/** The API's scalars that GraphQL lacks, for resolvers to name: `() => scalars.Decimal`. All but `JSON` are strings. */
export const scalars = {
  Base64: SCALARS.binary,
  BigInt: SCALARS.bigint,
  Date: SCALARS.date,
  DateTime: SCALARS.datetime,
  Decimal: SCALARS.decimal,
  JSON: SCALARS.json,
  Time: SCALARS.time,
  UUID: SCALARS.uuid,
} as const;
