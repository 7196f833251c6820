import { closest } from 'fastest-levenshtein';
import { ConfigurationError } from '../errors';
import type { Table } from '../model/model';
import type { ChooseTables } from './catalog';

function matches(pattern: string, { schema, name }: Table): boolean {
  const literals = pattern.split('*').map((text) => text.replace(/[\\^$.|?+()[\]{}]/g, '\\$&'));
  const expression = new RegExp(`^${literals.join('.*')}$`, 'is');
  return expression.test(name) || (schema !== undefined && expression.test(`${schema}.${name}`));
}

/** A pattern that matches nothing is an error: a misspelt exclusion would otherwise serve its table. */
export function chooseTables(include: readonly string[], exclude: readonly string[]): ChooseTables {
  return (tables) => {
    const unmatched = [...include, ...exclude].find(
      (pattern) => !tables.some((table) => matches(pattern, table)),
    );
    if (unmatched !== undefined) {
      const labels = tables.map(({ label }) => label);
      const hint = labels.length > 0 ? ` Did you mean '${closest(unmatched, labels)}'?` : '';
      throw new ConfigurationError(`No table or view matches '${unmatched}'.${hint}`);
    }
    return tables.filter(
      (table) =>
        (include.length === 0 || include.some((pattern) => matches(pattern, table))) &&
        !exclude.some((pattern) => matches(pattern, table)),
    );
  };
}
