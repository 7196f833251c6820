import { Scanner } from './scanner';

export const ALIAS = /@[\p{L}_][\p{L}\p{N}_]*(?![\p{L}\p{N}_.#/])/uy;

/** parameterAlias = AT odataIdentifier. Its value is parsed in its place. */
export function substituteAlias<T>(scanner: Scanner, rule: (scanner: Scanner) => T): T {
  const { parsing, position } = scanner;
  const alias = scanner.match(ALIAS);
  if (alias === undefined) throw scanner.expected('a parameter alias');
  if (parsing.openAliases.includes(alias)) {
    throw scanner.error(`The alias '${alias}' refers to itself`, '', position);
  }
  const text = parsing.options.aliases?.get(alias.slice(1)) ?? 'null';
  parsing.countSubstitution(text);
  parsing.descend();
  parsing.openAliases.push(alias);
  const result = new Scanner(text, parsing, alias).whole(rule);
  parsing.openAliases.pop();
  parsing.ascend();
  return result;
}
