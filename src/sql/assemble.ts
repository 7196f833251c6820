import { limitExceeded, type Limits } from '../limits';
import type { Read, Row } from '../query/plan';
import type { SqlValue, StatementText } from './database';
import type { Dialect } from './dialect';
import { Sql, type Part } from './fragment';

export interface Assembled extends StatementText {
  /** Gives each placeholder's value for a request, in order. */
  readonly parameters: readonly Read<SqlValue>[];
}

/** Several times what a field or condition usually takes. Rules and computed fields can make one far longer. */
const CHARACTERS_PER_NODE = 500;

/** Turns fragments into text: numbers the parameters and gives each row a short alias. */
export function assemble(statement: Sql, dialect: Dialect, limits: Limits): Assembled {
  const longest = CHARACTERS_PER_NODE * (limits.filterNodes + limits.fields);
  const parameters: Read<SqlValue>[] = [];
  const aliases = new Map<Row, string>();
  /** A table that is written goes by its own name, which no alias may hide. */
  const names = new Set<string>();
  let text = '';
  let interruptibleText = '';

  function aliasOf(row: Row): string {
    const known = aliases.get(row);
    if (known !== undefined) return known;
    if (row.name !== undefined) {
      names.add(row.name.toLowerCase());
      return row.name;
    }
    let name = `${/[a-z]/.exec(row.label.toLowerCase())?.[0] ?? 't'}${String(aliases.size + 1)}`;
    if (names.has(name)) name += '_';
    aliases.set(row, name);
    return name;
  }

  function textOf(part: Exclude<Part, Sql | { kind: 'interruptible' }>): string {
    if (typeof part === 'string') return part;
    if (part.kind === 'parameter') return dialect.placeholder(parameters.push(part.read));
    return part.around ? part.around(aliasOf(part.row)) : aliasOf(part.row);
  }

  function append(part: Part): void {
    if (part instanceof Sql) {
      part.parts.forEach(append);
    } else if (typeof part !== 'string' && part.kind === 'interruptible') {
      interruptibleText += part.sql;
    } else {
      const piece = textOf(part);
      text += piece;
      interruptibleText += piece;
      if (text.length > longest) {
        throw limitExceeded(
          limits,
          'filterNodes',
          'The query is too complex',
          'Nest fewer conditions, or split the query.',
        );
      }
    }
  }

  append(statement);
  return {
    text,
    interruptibleText: interruptibleText.length === text.length ? text : interruptibleText,
    parameters,
  };
}
