import {
  GraphQLBoolean,
  GraphQLInt,
  GraphQLObjectType,
  isNonNullType,
  type GraphQLOutputType,
} from 'graphql';
import type { Session } from '../../engine/session';
import type { Resource } from '../../model/model';
import { requestValues } from '../../query/input';
import type { Mutation, Selection } from '../../write/mutation';
import type { Writer } from '../../write/writer';
import { variableInputs } from '../field-reader';
import { objectType } from '../object-types';
import { rowOutputs } from '../read-request';
import { generated } from '../roles';
import { Selected } from '../selection';
import { listOf, nonNull, type TypeRegistry } from '../type-registry';
import { VariableUsage } from '../variable-usage';

/** The row, which is null for a caller who may write it but not read it. Where nobody may read it, just `true`. */
export function rowResultType(types: TypeRegistry, resource: Resource): GraphQLOutputType {
  const { rules, scope } = resource;
  if (rules.read === false) return nonNull(GraphQLBoolean);
  const type = objectType(types, resource);
  return rules.read === true && scope === undefined ? nonNull(type) : type;
}

const COUNT = generated(
  { kind: 'count' },
  { type: nonNull(GraphQLInt), description: 'How many rows were written, not counting nested ones.' },
);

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

/** What is selected below a field of a row's type. The field's own arguments are no part of its plan. */
function selectionOf({ user }: Session, { context, parentType, key, nodes }: Selected): Selection {
  const { fragments, variables } = context;
  const usages = nodes.map((node) => VariableUsage.of(node.selectionSet ?? node, fragments));
  const values = requestValues(variables, user);
  return {
    id: usages.map((usage) => usage.planKey(variables)).join('|'),
    values,
    outputs(assumptions) {
      const used = Object.assign({}, ...usages.map((usage) => usage.pick(variables))) as object;
      const inputs = variableInputs({ ...values, variables: used });
      return rowOutputs(new Selected({ ...context, variables: inputs, assumptions }, parentType, key, nodes));
    },
  };
}

/** Carries out a mutation, and gives the JSON of its field, as `selected` asks for it. */
export type Answer = (writer: Writer, mutation: Mutation, selected: Selected) => Promise<string>;

export const answerWithRow: Answer = async (writer, mutation, selected) => {
  const { resource, session } = writer;
  if (resource.rules.read === false) return writer.apply(mutation).then(() => 'true');
  const selection = { ...selectionOf(session, selected), isRequired: isNonNullType(selected.field?.type) };
  return (await writer.apply(mutation, [selection])).shown[0]?.[0] ?? 'null';
};

export const answerWithList: Answer = async (writer, mutation, selected) => {
  const fields = selected.children();
  const lists = fields.filter(({ role }) => role?.kind === 'items');
  const { keys, shown } = await writer.apply(
    mutation,
    lists.map((each) => selectionOf(writer.session, each)),
  );
  const valueOf = (field: Selected): string => {
    if (field.role?.kind === 'items') return `[${shown[lists.indexOf(field)]?.join() ?? ''}]`;
    return field.role ? String(keys.length) : JSON.stringify(field.parentType.name);
  };
  return `{${fields.map((field) => `"${field.key}":${valueOf(field)}`).join()}}`;
};
