import { badInput } from '../errors';
import { parseValue } from '../model/values';
import type { Search } from './expression';
import { fold } from './functions';
import { PlanInput, toInput, type Given } from './input';
import { and, BOOLEAN, call, isTrue, not, or, parameter, STRING } from './logic';
import { checkReadable, fieldValue } from './members';
import type { Value } from './plan';
import { countNode, type Scope } from './scope';

function wordsOf({ binder }: Scope, text: Given<string>): Search {
  const words = toInput(text)
    .map((all) => all.match(/\S+/g) ?? [])
    .once();
  // One word past the limit is enough for the limit to refuse them.
  const length = Math.min(
    binder.assumptions.pin(words.map((all) => all.length)),
    binder.limits.filterNodes + 1,
  );
  const term = (_: unknown, index: number): Search => ({
    kind: 'term',
    text: words.map((all) => all[index] ?? ''),
  });
  return { kind: 'and', operands: Array.from({ length }, term) };
}

function bindTerm(scope: Scope, text: Given<string>): Value {
  const { row } = scope;
  const fields = row.resource?.searchFields ?? [];
  if (fields.length === 0) throw badInput(`${row.shape.name} has no fields to search. Use a filter instead.`);
  const term = toInput(text)
    .map((word) => parseValue(STRING, word.normalize(), ' to search for'))
    .once();
  const folded = fold(parameter(term, STRING));
  return or(
    fields.map((field) => {
      countNode(scope);
      checkReadable(scope, row.shape, field);
      return isTrue(call('contains', [fold(fieldValue(scope, row, field)), folded], BOOLEAN));
    }),
  );
}

/** A term matches a row if any search field contains it, in any letter case. */
export function bindSearch(scope: Scope, given: Given<string> | Search): Value {
  const search = typeof given === 'string' || given instanceof PlanInput ? wordsOf(scope, given) : given;
  if (search.kind === 'term') return bindTerm(scope, search.text);
  if (search.kind === 'not') return not(bindSearch(scope, search.operand));
  const operands = search.operands.map((operand) => bindSearch(scope, operand));
  return search.kind === 'and' ? and(operands) : or(operands);
}
