import { visit } from 'graphql';
import { badInput } from '../../errors';
import type { Selected } from '../selection';

/** GraphQL drops an input field whose variable is unset, which would make a filter match more rows. */
export function checkFilterVariables({ nodes, context }: Selected): void {
  const filter = nodes[0].arguments?.find(({ name }) => name.value === 'filter');
  if (!filter) return;
  visit(filter, {
    Variable({ name }) {
      if (Object.hasOwn(context.variables, name.value)) return;
      throw badInput(
        `The filter uses $${name.value}, which has no value. Give it one, or remove its condition.`,
      );
    },
  });
}
