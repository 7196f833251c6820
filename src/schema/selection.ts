import {
  getArgumentValues,
  getDirectiveValues,
  getNamedType,
  GraphQLIncludeDirective,
  GraphQLSkipDirective,
  isAbstractType,
  Kind,
  type FieldNode,
  type FragmentDefinitionNode,
  type GraphQLField,
  type GraphQLObjectType,
  type GraphQLSchema,
  type NamedTypeNode,
  type SelectionNode,
  type SelectionSetNode,
} from 'graphql';
import type { Limits } from '../limits';
import type { Assumptions, Given } from '../query/input';
import { roleOf, type Role } from './roles';

export type Fragments = Readonly<Record<string, FragmentDefinitionNode>>;

/** What reading an operation's selections needs. */
export interface SelectionContext {
  readonly schema: GraphQLSchema;
  readonly fragments: Fragments;
  /** Coerced, and with a `PlanInput` for each scalar where the plan is to be shared. */
  readonly variables: Readonly<Record<string, unknown>>;
  readonly assumptions: Assumptions;
  readonly limits: Limits;
  /** Set when a selection holds a field that code resolves. */
  needsCode: boolean;
}

/** One entry of a response object, with all the nodes that ask for it. */
export class Selected {
  constructor(
    readonly context: SelectionContext,
    readonly parentType: GraphQLObjectType,
    readonly key: string,
    readonly nodes: readonly [FieldNode, ...FieldNode[]],
  ) {}

  get name(): string {
    return this.nodes[0].name.value;
  }

  /** Undefined for `__typename` and the other introspection fields. */
  get field(): GraphQLField<unknown, unknown> | undefined {
    return this.parentType.getFields()[this.name];
  }

  get role(): Role | undefined {
    return this.field && roleOf(this.field);
  }

  arguments(): Record<string, unknown> {
    return this.field ? getArgumentValues(this.field, this.nodes[0], this.context.variables) : {};
  }

  children(): Selected[] {
    const type = getNamedType(this.field?.type) as GraphQLObjectType;
    return collectFields(
      this.context,
      type,
      this.nodes.flatMap(({ selectionSet }) => selectionSet ?? []),
    );
  }
}

function isIncluded({ variables, assumptions }: SelectionContext, node: SelectionNode): boolean {
  if (!node.directives?.length) return true;
  const [skip, include] = [GraphQLSkipDirective, GraphQLIncludeDirective].map((directive) =>
    assumptions.pin(getDirectiveValues(directive, node, variables)?.if as Given<boolean | undefined>),
  );
  return skip !== true && include !== false;
}

function applies(
  { schema }: SelectionContext,
  condition: NamedTypeNode | undefined,
  type: GraphQLObjectType,
): boolean {
  const named = condition ? schema.getType(condition.name.value) : type;
  return named === type || (isAbstractType(named) && schema.isSubType(named, type));
}

/** The GraphQL specification's CollectFields (6.3.2), over the merged selection sets of one field. */
export function collectFields(
  context: SelectionContext,
  type: GraphQLObjectType,
  sets: readonly SelectionSetNode[],
): Selected[] {
  const nodesByKey = new Map<string, [FieldNode, ...FieldNode[]]>();
  const spread = new Set<string>();

  function collect(node: SelectionNode): void {
    if (!isIncluded(context, node)) return;
    if (node.kind === Kind.FIELD) {
      const key = (node.alias ?? node.name).value;
      if (!nodesByKey.get(key)?.push(node)) nodesByKey.set(key, [node]);
      return;
    }
    if (node.kind === Kind.FRAGMENT_SPREAD && spread.has(node.name.value)) return;
    if (node.kind === Kind.FRAGMENT_SPREAD) spread.add(node.name.value);
    const fragment = node.kind === Kind.FRAGMENT_SPREAD ? context.fragments[node.name.value] : node;
    if (fragment && applies(context, fragment.typeCondition, type))
      fragment.selectionSet.selections.forEach(collect);
  }

  for (const { selections } of sets) selections.forEach(collect);
  return [...nodesByKey].map(([key, nodes]) => new Selected(context, type, key, nodes));
}
