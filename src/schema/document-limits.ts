import {
  getNamedType,
  isInputObjectType,
  Kind,
  Lexer,
  parse,
  Source,
  TokenKind,
  typeFromAST,
  type DocumentNode,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLSchema,
  type GraphQLType,
  type OperationDefinitionNode,
  type SelectionSetNode,
} from 'graphql';
import { limitExceeded, type Limits } from '../limits';
import { isPlainObject } from '../query/input';
import type { RepeatedVariable } from './variable-usage';

const OPENING: readonly TokenKind[] = [TokenKind.BRACE_L, TokenKind.BRACKET_L, TokenKind.PAREN_L];
const CLOSING: readonly TokenKind[] = [TokenKind.BRACE_R, TokenKind.BRACKET_R, TokenKind.PAREN_R];
/** Validation compares each two selections of one response field. This many pairs a field take some 100 ms. */
const PAIRS_PER_FIELD = 25;
/** A filter that is used again is planned again, which takes far longer than reading a list of its length. */
const REPEAT_WEIGHT = 16;
const READS_AT_THE_LIMIT = 4;

/** A level of a filter takes up to two levels of its syntax, as in `or: [{`. */
function inputLevels(limits: Limits): number {
  return 2 * limits.nesting + 2;
}

function tooDeep(limits: Limits, what: string): Error {
  return limitExceeded(limits, 'nesting', `${what} nested too deeply`, 'Flatten the filter or input.');
}

function tooRepetitive(limits: Limits): Error {
  const problem = 'With its fragments and variables written out, the request is too large';
  return limitExceeded(limits, 'bodyBytes', problem, 'Use each large value in fewer places.');
}

/** Runs before the parser, which recurses into brackets and would run out of stack. */
function checkTokens(source: Source, limits: Limits): void {
  // The lexer keeps a token for each comment, and reads any run of them in one step.
  const comment = /#[^\n\r]*/g;
  for (let comments = 1; comment.test(source.body); comments++) {
    if (comments > limits.tokens)
      throw limitExceeded(limits, 'tokens', 'The document has too many comments', 'Leave them out.');
  }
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
  const seen = new Set<FieldNode>();
  const timesSelected = new Map<string, number>();
  const counts = { fields: 0, aliases: 0, pairs: 0, repeated: 0 };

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
        if (seen.has(node)) counts.repeated += REPEAT_WEIGHT * argumentsLength(node);
        if (counts.repeated > limits.bodyBytes) throw tooRepetitive(limits);
        seen.add(node);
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

/** Runs before coercion, which recurses into values. Gives their size: about the length of their JSON. */
export function checkVariables(value: unknown, limits: Limits, depth = 0): number {
  if (typeof value === 'string') return value.length + 2;
  if (typeof value !== 'object' || value === null) return 2;
  if (depth > inputLevels(limits)) throw tooDeep(limits, 'A variable is');
  if (Array.isArray(value) && value.length > limits.listLength) {
    throw limitExceeded(limits, 'listLength', 'A list in the variables is too long', 'Split the request.');
  }
  if (ArrayBuffer.isView(value)) return value.byteLength;
  let size = 2;
  if (Array.isArray(value)) for (const item of value) size += checkVariables(item, limits, depth + 1);
  else
    for (const [key, item] of Object.entries(value))
      size += key.length + checkVariables(item, limits, depth + 1);
  return size;
}

/** Coercion looks at every field of a filter's type for each filter, so too many are refused before it. */
export function checkFilterCount(
  schema: GraphQLSchema,
  operation: OperationDefinitionNode,
  variables: Readonly<Record<string, unknown>>,
  limits: Limits,
): void {
  function count(value: unknown, type: GraphQLType | undefined): number {
    const named = getNamedType(type);
    if (typeof value !== 'object' || value === null || !isInputObjectType(named)) return 0;
    if (Array.isArray(value)) return value.reduce<number>((sum, item) => sum + count(item, named), 0);
    const fields = named.getFields();
    const own = getNamedType(fields.or?.type) === named ? 1 : 0;
    return Object.entries(value).reduce((sum, [name, item]) => sum + count(item, fields[name]?.type), own);
  }

  let filters = 0;
  for (const { variable, type } of operation.variableDefinitions ?? [])
    filters += count(variables[variable.name.value], typeFromAST(schema, type));
  // The limit is for one read, and an operation may have several.
  if (filters > READS_AT_THE_LIMIT * limits.filterNodes) {
    const advice = "Use 'in' for many values of one field, or split the request.";
    throw limitExceeded(limits, 'filterNodes', 'The variables have too many conditions', advice);
  }
}

/** A variable is parsed and sent anew wherever it is named. */
export function checkRepeats(
  variables: Readonly<Record<string, unknown>>,
  repeated: readonly RepeatedVariable[],
  limits: Limits,
): void {
  let size = 0;
  for (const { name, times, defaultValue } of repeated) {
    const value = Object.hasOwn(variables, name) ? variables[name] : defaultValue;
    const weight = Array.isArray(value) && !value.some(isPlainObject) ? 1 : REPEAT_WEIGHT;
    size += (times - 1) * weight * checkVariables(value, limits);
  }
  if (size > limits.bodyBytes) throw tooRepetitive(limits);
}
