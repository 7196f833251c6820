import { visit, type GraphQLResolveInfo } from 'graphql';
import { badInput } from '../../errors';

/** GraphQL drops an input field whose variable is unset, which would make a filter match more rows. */
export function checkFilterVariables({ fieldNodes, variableValues }: GraphQLResolveInfo): void {
  const filter = fieldNodes[0]?.arguments?.find(({ name }) => name.value === 'filter');
  if (!filter) return;
  visit(filter, {
    Variable({ name }) {
      if (Object.hasOwn(variableValues, name.value)) return;
      throw badInput(
        `The filter uses $${name.value}, which has no value. Give it one, or remove its condition.`,
      );
    },
  });
}
