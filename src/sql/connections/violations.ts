import { ownMessage } from './errors';

/** A constraint that a write has broken, as far as the database tells. */
export interface Violation {
  readonly kind: 'unique' | 'foreignKey' | 'notNull' | 'check' | 'exclusion' | 'trigger' | 'privilege';
  /** The table that has the constraint. */
  readonly table?: string;
  readonly constraint?: string;
  /** Text in which the names of the columns stand as words. Empty if the database gives none. */
  readonly columns: string;
  /** Their values, with commas between them, where the database gives those. */
  readonly values?: string;
  /** What a trigger said. */
  readonly sentence?: string;
}

interface ConstraintError {
  readonly code?: unknown;
  readonly table?: string;
  readonly column?: string;
  readonly constraint?: string;
  readonly detail?: string;
  /** The function in PostgreSQL's source that reported it. */
  readonly routine?: string;
}

const KIND_BY_SQLSTATE = new Map<unknown, Violation['kind']>([
  ['23001', 'foreignKey'],
  ['23502', 'notNull'],
  ['23503', 'foreignKey'],
  ['23505', 'unique'],
  ['23514', 'check'],
  ['23P01', 'exclusion'],
  // A missing privilege, or a row that a policy's WITH CHECK refuses.
  ['42501', 'privilege'],
  ['P0001', 'trigger'],
]);

/** With these a trigger asks for another try, as the database itself would. */
const PASSING = /^(40|53|55P03|57)/;

const KIND_BY_SQLITE_WORD = new Map<unknown, Violation['kind']>([
  ['UNIQUE', 'unique'],
  ['FOREIGN KEY', 'foreignKey'],
  ['NOT NULL', 'notNull'],
  ['CHECK', 'check'],
]);

const SQLITE_MESSAGE = /^(UNIQUE|FOREIGN KEY|NOT NULL|CHECK) constraint failed(?:: (.*))?$/s;

function sqliteViolation(message: string): Violation {
  const [, word, subject = ''] = SQLITE_MESSAGE.exec(message) ?? [];
  const kind = KIND_BY_SQLITE_WORD.get(word);
  if (!kind) return { kind: 'trigger', columns: '', sentence: message };
  // A CHECK is told by its name or else by its expression, and an index on an expression by its name.
  const constraint = /^(?:index ')?(\w+)'?$/.exec(subject)?.[1];
  if (constraint !== undefined) return { kind, constraint, columns: '' };
  const table = kind === 'check' ? undefined : /^(.+?)\./.exec(subject)?.[1];
  return { kind, table, columns: table === undefined ? subject : subject.replaceAll(`${table}.`, '') };
}

/** Reads a driver's error, bare or wrapped by knex or MikroORM. Undefined if it is not about a constraint. */
export function violationOf(error: unknown): Violation | undefined {
  const { code, table, column, constraint, detail = '', routine } = (error ?? {}) as ConstraintError;
  if (String(code).startsWith('SQLITE_CONSTRAINT')) return sqliteViolation(ownMessage(error as Error));
  if (routine === 'exec_stmt_raise' && !PASSING.test(String(code))) {
    return {
      kind: 'trigger',
      table,
      constraint,
      columns: column ?? '',
      sentence: ownMessage(error as Error),
    };
  }
  const kind = KIND_BY_SQLSTATE.get(code);
  // The detail is `Key (a, b)=(1, 2) …`, in any language. That of a CHECK holds only values.
  const columns = kind === 'check' ? '' : (column ?? /\((.*?)\)=\(/s.exec(detail)?.[1] ?? '');
  return kind && { kind, table, constraint, columns, values: /\)=\((.*)\)/s.exec(detail)?.[1] };
}

/** Whether a name stands in a text as a whole word. */
export function mentions(text: string, name: string): boolean {
  const escaped = name.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
  return new RegExp(`(?<![\\p{L}\\d_])${escaped}(?![\\p{L}\\d_])`, 'u').test(text);
}
