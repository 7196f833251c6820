import {
  Kind,
  Lexer,
  parse,
  Source,
  TokenKind,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { limitExceeded, type Limits } from '../limits';

const OPENING: readonly TokenKind[] = [TokenKind.BRACE_L, TokenKind.BRACKET_L, TokenKind.PAREN_L];
const CLOSING: readonly TokenKind[] = [TokenKind.BRACE_R, TokenKind.BRACKET_R, TokenKind.PAREN_R];
/** Validation compares each two selections of one response field. This many pairs a field take some 100 ms. */
const PAIRS_PER_FIELD = 25;

/** A level of a filter takes up to two levels of its syntax, as in `or: [{`. */
function inputLevels(limits: Limits): number {
  return 2 * limits.nesting + 2;
}

function tooDeep(limits: Limits, what: string): Error {
  return limitExceeded(limits, 'nesting', `${what} nested too deeply`, 'Flatten the filter or input.');
}

/** Runs before the parser, which recurses into brackets and would run out of stack. */
function checkTokens(source: Source, limits: Limits): void {
  const lexer = new Lexer(source);
  let open = 0;
  for (let count = 1; lexer.advance().kind !== TokenKind.EOF; count++) {
    if (count > limits.tokens)
      throw limitExceeded(limits, 'tokens', 'The document is too long', 'Pass long lists as variables.');
    if (CLOSING.includes(lexer.token.kind)) open--;
    if (OPENING.includes(lexer.token.kind) && ++open > 2 * limits.depth + inputLevels(limits))
      throw tooDeep(limits, 'The brackets are');
  }
}

function argumentsLength({ arguments: all = [] }: FieldNode): number {
  return (all.at(-1)?.loc?.end ?? 0) - (all[0]?.loc?.start ?? 0);
}

/** Walks a document with its fragments spread, and stops at the first limit, so the walk is bounded too. */
function checkSelections(document: DocumentNode, limits: Limits): void {
  const definitions = document.definitions.filter((definition) => 'selectionSet' in definition);
  const fragments = new Map(
    definitions.flatMap((each) => (each.kind === Kind.FRAGMENT_DEFINITION ? [[each.name.value, each]] : [])),
  );
  const reached = new Set<FragmentDefinitionNode>();
  const timesSelected = new Map<string, number>();
  const counts = { fields: 0, aliases: 0, pairs: 0 };

  function countSelection(path: string, weight: number): void {
    const earlier = timesSelected.get(path) ?? 0;
    timesSelected.set(path, earlier + 1);
    counts.pairs += earlier * weight;
    if (++counts.fields > limits.fields || counts.pairs > limits.fields * PAIRS_PER_FIELD) {
      const advice = 'Select fewer fields, each once, or send fewer operations in one document.';
      throw limitExceeded(
        limits,
        'fields',
        'With its fragments spread, the document selects too much',
        advice,
      );
    }
  }

  function walk(
    { selections }: SelectionSetNode,
    path: string,
    depth: number,
    spreading: readonly string[],
  ): void {
    if (depth > limits.depth)
      throw limitExceeded(limits, 'depth', 'The selection is too deep', 'Split the query.');
    for (const node of selections) {
      if (node.kind === Kind.FIELD) {
        if (node.alias && ++counts.aliases > limits.aliases) {
          throw limitExceeded(
            limits,
            'aliases',
            'The document has too many aliases',
            "Use one field with an 'in' filter.",
          );
        }
        const here = `${path}.${(node.alias ?? node.name).value}`;
        countSelection(here, 1 + argumentsLength(node) / 4);
        if (node.selectionSet) walk(node.selectionSet, here, depth + 1, spreading);
        continue;
      }
      countSelection(`${path}...`, 1);
      const name = node.kind === Kind.FRAGMENT_SPREAD ? node.name.value : '';
      const fragment = node.kind === Kind.FRAGMENT_SPREAD ? fragments.get(name) : node;
      // Unknown fragments and cycles are for validation to report.
      if (!fragment || (name !== '' && spreading.includes(name))) continue;
      if (fragment.kind === Kind.FRAGMENT_DEFINITION) reached.add(fragment);
      walk(fragment.selectionSet, path, depth, [...spreading, name]);
    }
  }

  const operationsFirst = definitions.toSorted(
    (a, b) => Number(a.kind !== Kind.OPERATION_DEFINITION) - Number(b.kind !== Kind.OPERATION_DEFINITION),
  );
  for (const [index, definition] of operationsFirst.entries()) {
    if (definition.kind === Kind.OPERATION_DEFINITION || !reached.has(definition))
      walk(definition.selectionSet, String(index), 1, []);
  }
}

/** Parses a document, refusing one too large to validate or price quickly. */
export function parseWithinLimits(text: string, limits: Limits): DocumentNode {
  const source = new Source(text);
  checkTokens(source, limits);
  const document = parse(source);
  checkSelections(document, limits);
  return document;
}

/** Runs before coercion, which recurses into values. */
export function checkVariables(value: unknown, limits: Limits, depth = 0): void {
  if (typeof value !== 'object' || value === null) return;
  if (depth > inputLevels(limits)) throw tooDeep(limits, 'A variable is');
  if (Array.isArray(value) && value.length > limits.listLength) {
    throw limitExceeded(limits, 'listLength', 'A list in the variables is too long', 'Split the request.');
  }
  if (ArrayBuffer.isView(value)) return;
  for (const item of Array.isArray(value) ? value : Object.values(value))
    checkVariables(item, limits, depth + 1);
}
