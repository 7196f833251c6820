import {
  execute,
  getOperationAST,
  getVariableValues,
  Kind,
  locatedError,
  OperationTypeNode,
  type DocumentNode,
  type ExecutionResult,
  type GraphQLObjectType,
  type GraphQLSchema,
  type OperationDefinitionNode,
} from 'graphql';
import { LRUCache } from 'lru-cache';
import { PlanCache } from '../engine/plan-cache';
import type { Session } from '../engine/session';
import type { Limits } from '../limits';
import { checkCost } from '../query/cost';
import { Assumptions, requestValues } from '../query/input';
import { compileQuery, runCompiled, sizeOfQuery, type CompiledQuery, type CompiledResult } from './compiled';
import { contextFor } from './context';
import { checkFilterCount, checkRepeats, checkVariables } from './document-limits';
import { executeAtomically } from './mutations/atomic';
import { areGenerated, mutationFields, runMutations } from './mutations/compiled-mutation';
import { selectionContextOf } from './mutations/field-info';
import { priceOperation } from './price';
import { variableInputs } from './field-reader';
import { collectFields, type Fragments, type SelectionContext } from './selection';
import { VariableUsage } from './variable-usage';

/** An operation whose document has passed `parseWithinLimits` and validation. */
export interface OperationRequest {
  readonly document: DocumentNode;
  readonly operationName?: string | null;
  readonly variables?: Readonly<Record<string, unknown>> | null;
}

/** A request with its operation chosen and its variables coerced. */
interface Prepared {
  readonly operation: OperationDefinitionNode;
  readonly fragments: Fragments;
  readonly variables: Record<string, unknown>;
  readonly usage: VariableUsage;
}

const MAX_VARIABLE_ERRORS = 50;
/** graphql-js prints a variable in full for each mistake in it, so in larger ones it may find only one. */
const LARGE_VARIABLES = 20_000;
const fragmentsByDocument = new WeakMap<DocumentNode, Fragments>();

function fragmentsOf(document: DocumentNode): Fragments {
  let fragments = fragmentsByDocument.get(document);
  if (!fragments) {
    const definitions = document.definitions.filter(
      (definition) => definition.kind === Kind.FRAGMENT_DEFINITION,
    );
    fragments = Object.fromEntries(definitions.map((definition) => [definition.name.value, definition]));
    fragmentsByDocument.set(document, fragments);
  }
  return fragments;
}

/** Runs operations: checks their variables and price, then answers them compiled if it can, and by graphql-js if not. */
export class Executor {
  private readonly prices = new LRUCache<string, number>({ max: 5000 });
  /** Whether a mutation operation selects only generated fields. */
  private readonly generated = new LRUCache<string, boolean>({ max: 5000 });
  private readonly queries = new PlanCache<CompiledQuery | undefined>(sizeOfQuery);

  constructor(
    private readonly schema: GraphQLSchema,
    private readonly limits: Limits,
  ) {}

  /** A result without `data` or `dataJson` is a refusal of the whole request. Errors are not masked here. */
  run(
    request: OperationRequest,
    session: Session,
  ): Promise<CompiledResult | ExecutionResult> | ExecutionResult {
    let prepared: Prepared | ExecutionResult | undefined;
    try {
      prepared = this.prepare(request);
    } catch (error) {
      return { errors: [locatedError(error, undefined)] };
    }
    if (prepared && !('operation' in prepared)) return prepared;
    if (prepared?.operation.operation === OperationTypeNode.MUTATION && this.schema.getMutationType()) {
      return this.runMutation(prepared, request, session);
    }
    return (prepared && this.runCompiled(prepared, session)) ?? this.runStandard(request, session);
  }

  /** A result for wrong variables. Undefined for a wrong operation name, which graphql-js reports in its own words. */
  private prepare({
    document,
    operationName,
    variables: given,
  }: OperationRequest): Prepared | ExecutionResult | undefined {
    const { schema, limits } = this;
    const isLarge = checkVariables(given, limits) > LARGE_VARIABLES;
    const operation = getOperationAST(document, operationName);
    if (!operation) return undefined;
    const fragments = fragmentsOf(document);
    const usage = VariableUsage.of(operation, fragments);
    checkRepeats(given ?? {}, usage.repeated, limits);
    if (isLarge) checkFilterCount(schema, operation, given ?? {}, limits);
    const options = { maxErrors: isLarge ? 1 : MAX_VARIABLE_ERRORS };
    const { coerced: variables, errors } = getVariableValues(
      schema,
      operation.variableDefinitions ?? [],
      given ?? {},
      options,
    );
    if (!variables) return { errors };
    const priceKey = usage.priceKey(variables);
    let price = this.prices.get(priceKey);
    if (price === undefined)
      this.prices.set(priceKey, (price = priceOperation(schema, document, operation, { ...given }, limits)));
    checkCost(price, limits);
    return { operation, fragments, variables, usage };
  }

  private runMutation(
    { operation, fragments, variables, usage }: Prepared,
    request: OperationRequest,
    session: Session,
  ): Promise<CompiledResult | ExecutionResult> {
    const info = { schema: this.schema, operation, fragments, variableValues: variables };
    const key = usage.priceKey(variables);
    try {
      const fields = mutationFields(selectionContextOf(info, this.limits), operation);
      let isGenerated = this.generated.get(key);
      if (isGenerated === undefined) this.generated.set(key, (isGenerated = areGenerated(fields)));
      if (isGenerated) return runMutations(session, fields);
    } catch {
      // Nothing has run yet. Standard execution meets the same error in a directive, and reports it.
    }
    return executeAtomically(session, info, () => this.runStandard(request, session));
  }

  private runCompiled(
    { operation, fragments, variables, usage }: Prepared,
    session: Session,
  ): Promise<CompiledResult> | undefined {
    if (operation.operation !== OperationTypeNode.QUERY) return undefined;
    const { schema, limits } = this;
    const values = requestValues(variables, session.user);
    const contextWith = (assumptions: Assumptions): SelectionContext => ({
      schema,
      fragments,
      variables: variableInputs(values),
      assumptions,
      limits,
      needsCode: false,
    });
    let query: CompiledQuery | undefined;
    try {
      query = this.queries.get(usage.planKey(variables), values, (assumptions) =>
        compileQuery(contextWith(assumptions), operation, session, values),
      );
    } catch {
      // Nothing has run yet. Standard execution meets the same error, and puts it at the right field.
      return undefined;
    }
    const rootFields = (): ReturnType<typeof collectFields> =>
      collectFields(contextWith(new Assumptions()), schema.getQueryType() as GraphQLObjectType, [
        operation.selectionSet,
      ]);
    return (
      query &&
      runCompiled(query, session, values, (key) => rootFields().find((field) => field.key === key)?.nodes)
    );
  }

  private async runStandard(
    { document, operationName, variables }: OperationRequest,
    session: Session,
  ): Promise<ExecutionResult> {
    return execute({
      schema: this.schema,
      document,
      operationName,
      variableValues: variables,
      contextValue: contextFor(session),
    });
  }
}
