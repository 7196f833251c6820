import { Kind, valueFromASTUntyped, visit, type ASTNode } from 'graphql';
import { shapeOf } from '../query/input';
import type { Fragments } from './selection';

let nextId = 0;
const usages = new WeakMap<ASTNode, VariableUsage>();

/** A variable that an operation names more than once. */
export interface RepeatedVariable {
  readonly name: string;
  /** How often it is named, with fragments spread. */
  readonly times: number;
  readonly defaultValue: unknown;
}

/** Which variables a part of a document uses, through its fragments too. */
export class VariableUsage {
  /** Stands for the part in cache keys, which then do not keep its document alive. */
  private readonly id = nextId++;
  /** Each variable, with how often it is named. */
  private readonly names = new Map<string, number>();
  /** Variables whose values change the price: page sizes, and the conditions of directives. */
  private readonly pricing = new Set<string>();

  /** Empty unless the part is an operation. */
  readonly repeated: readonly RepeatedVariable[];

  private constructor(root: ASTNode, fragments: Fragments) {
    let argument = '';
    visit(root, {
      VariableDefinition: () => false,
      Argument: ({ name }) => void (argument = name.value),
      Variable: ({ name: { value: name } }) => {
        this.count(name, 1);
        if (['top', 'if'].includes(argument)) this.pricing.add(name);
      },
      FragmentSpread: ({ name }) => {
        const fragment = fragments[name.value];
        if (fragment) this.include(VariableUsage.of(fragment, fragments));
      },
    });
    const definitions = root.kind === Kind.OPERATION_DEFINITION ? (root.variableDefinitions ?? []) : [];
    this.repeated = definitions
      .map(({ variable: { name }, defaultValue }) => ({
        name: name.value,
        times: this.names.get(name.value) ?? 0,
        defaultValue: defaultValue && valueFromASTUntyped(defaultValue),
      }))
      .filter(({ times }) => times > 1);
  }

  static of(root: ASTNode, fragments: Fragments): VariableUsage {
    let usage = usages.get(root);
    if (!usage) usages.set(root, (usage = new VariableUsage(root, fragments)));
    return usage;
  }

  private count(name: string, times: number): void {
    this.names.set(name, (this.names.get(name) ?? 0) + times);
  }

  private include(fragment: VariableUsage): void {
    for (const [name, times] of fragment.names) this.count(name, times);
    for (const name of fragment.pricing) this.pricing.add(name);
  }

  /** Only the variables that this part uses. */
  pick(variables: Readonly<Record<string, unknown>>): Record<string, unknown> {
    return Object.fromEntries(Object.entries(variables).filter(([name]) => this.names.has(name)));
  }

  /** Equal for two requests that have the same price. */
  priceKey(variables: Readonly<Record<string, unknown>>): string {
    let key = String(this.id);
    for (const name of this.pricing) key += ` ${String(variables[name])}`;
    return key;
  }

  /** Equal for two requests that can share plans. */
  planKey(variables: Readonly<Record<string, unknown>>): string {
    let key = `${this.priceKey(variables)} `;
    for (const name of this.names.keys())
      key += shapeOf(Object.hasOwn(variables, name) ? variables[name] : undefined);
    return key;
  }
}
