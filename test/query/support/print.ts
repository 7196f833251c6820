import {
  getNamedType,
  getNullableType,
  isEnumType,
  isInputObjectType,
  isListType,
  type GraphQLInputType,
  type GraphQLObjectType,
  type GraphQLSchema,
} from 'graphql';
import type { Random } from '../../../seeds/random';
import type { Selected } from './evaluator';
import type { Row } from './world';

export interface Operation {
  readonly query: string;
  readonly variables: Row;
}

/** Where values go: into the text, into a variable each, or into a variable for each argument. */
export const STYLES = ['inline', 'leaves', 'arguments'] as const;

/** With `noise`, adds fragments, directives, repeats and `__typename`, some of which change the answer. */
export function printOperation(
  schema: GraphQLSchema,
  roots: readonly Selected[],
  style: (typeof STYLES)[number],
  noise?: { form: Random; values: Random },
): Operation {
  const variables: Row = {};
  const declarations: string[] = [];
  const fragments: string[] = [];

  function variable(value: unknown, type: unknown): string {
    const name = `v${declarations.length}`;
    declarations.push(`$${name}: ${String(type)}`);
    variables[name] = value;
    return `$${name}`;
  }

  function input(value: Row, given: GraphQLInputType): string {
    const type = getNullableType(given);
    if (style === 'arguments' || (style === 'leaves' && !isInputObjectType(getNamedType(type))))
      return variable(value, given);
    if (value === null) return 'null';
    if (isListType(type)) return `[${value.map((item: Row) => input(item, type.ofType)).join(', ')}]`;
    if (!isInputObjectType(type)) return isEnumType(type) ? String(value) : JSON.stringify(value);
    return `{${Object.entries(value)
      .map(([name, item]) => `${name}: ${input(item, type.getFields()[name].type)}`)
      .join(', ')}}`;
  }

  function disguise(print: () => string, parent: GraphQLObjectType): string {
    const directive = (): string =>
      `@${noise?.form.pick(['skip', 'include'])}(if: ${variable(noise?.values.chance(0.5), 'Boolean!')})`;
    const text = print();
    switch (noise?.form.int(0, 15)) {
      case 0:
        return `... on ${parent.name} { ${text} }`;
      case 1:
        return `... ${directive()} { ${text} }`;
      case 2:
        fragments.push(`fragment F${fragments.length} on ${parent.name} { ${text} }`);
        return `...F${fragments.length - 1} ${directive()}`;
      case 3:
        return `${text} ... { ${text} }`;
      case 4:
        return `${noise.form.pick(['', 'kind: ', '__proto__: ', 'constructor: '])}__typename ${text}`;
      default:
        return text;
    }
  }

  function field({ name, alias, args = {}, fields }: Selected, parent: GraphQLObjectType): string {
    const definition = parent.getFields()[name];
    const plain: Row = JSON.parse(
      JSON.stringify(args, (key, value) => (key === 'odata' ? value.text : value)),
    );
    const given = definition.args
      .filter((argument) => argument.name in plain)
      .map((argument) => `${argument.name}: ${input(plain[argument.name], argument.type)}`);
    const inner = fields ? selection(fields, getNamedType(definition.type) as GraphQLObjectType) : '';
    return `${alias ? `${alias}: ` : ''}${name}${given.length > 0 ? `(${given.join(', ')})` : ''}${inner}`;
  }

  function selection(fields: readonly Selected[], parent: GraphQLObjectType): string {
    return ` { ${fields.map((each) => disguise(() => field(each, parent), parent)).join(' ')} }`;
  }

  const body = selection(roots, schema.getQueryType() as GraphQLObjectType);
  const head = declarations.length > 0 ? `(${declarations.join(', ')})` : '';
  return { query: [`query${head}${body}`, ...fragments].join(' '), variables };
}
