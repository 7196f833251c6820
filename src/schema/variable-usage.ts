import { visit, type ASTNode } from 'graphql';
import { shapeOf } from '../query/input';
import type { Fragments } from './selection';

let nextId = 0;
const usages = new WeakMap<ASTNode, VariableUsage>();

/** Which variables a part of a document uses, through its fragments too. */
export class VariableUsage {
  /** Stands for the part in cache keys, which then do not keep its document alive. */
  private readonly id = nextId++;
  private readonly names = new Set<string>();
  /** Variables whose values change the price: page sizes, and the conditions of directives. */
  private readonly pricing = new Set<string>();

  private constructor(root: ASTNode, fragments: Fragments) {
    const parts = new Set<ASTNode>([root]);
    for (const part of parts) {
      visit(part, {
        VariableDefinition: () => false,
        Variable: ({ name }) => void this.names.add(name.value),
        Argument: ({ name, value }) => {
          if (['top', 'if'].includes(name.value) && 'name' in value) this.pricing.add(value.name.value);
        },
        FragmentSpread: ({ name }) => {
          const fragment = fragments[name.value];
          if (fragment) parts.add(fragment);
        },
      });
    }
  }

  static of(root: ASTNode, fragments: Fragments): VariableUsage {
    let usage = usages.get(root);
    if (!usage) usages.set(root, (usage = new VariableUsage(root, fragments)));
    return usage;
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
    for (const name of this.names)
      key += shapeOf(Object.hasOwn(variables, name) ? variables[name] : undefined);
    return key;
  }
}
