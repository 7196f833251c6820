import { useMemo, type ReactNode } from 'react';
import { formatDialect, postgresql, sqlite } from 'sql-formatter';
import type { Statement } from './api';

/** Formatting takes time that grows with the text. */
const MAX_FORMATTED = 50_000;
/** The formatter gives each clause's keyword a line of its own, which doubles a statement's height. */
const LONE_KEYWORD = /^( *(?:SELECT|FROM|WHERE|GROUP BY|HAVING|ORDER BY|LIMIT|OFFSET))\n +/gm;

function readable(sql: string): string {
  if (sql.length > MAX_FORMATTED) return sql;
  for (const dialect of [sqlite, postgresql]) {
    try {
      return formatDialect(sql, { dialect, keywordCase: 'upper', expressionWidth: 70 }).replace(
        LONE_KEYWORD,
        '$1 ',
      );
    } catch {
      // It is not in this dialect.
    }
  }
  return sql;
}

function StatementView({ sql, parameters }: Statement): ReactNode {
  const text = useMemo(() => readable(sql), [sql]);
  return (
    <>
      {parameters.length > 0 && <p>Parameters: {JSON.stringify(parameters)}</p>}
      <pre>{text}</pre>
    </>
  );
}

export function SqlPanel({ statements }: { readonly statements: readonly Statement[] }): ReactNode {
  const milliseconds = statements.reduce((sum, each) => sum + each.milliseconds, 0);
  const count = statements.length === 1 ? '1 statement' : `${statements.length} statements`;
  return (
    <details className="sql" open>
      <summary>
        SQL: {count}, {milliseconds.toFixed(1)} ms
      </summary>
      <div tabIndex={0}>
        {statements.map((statement, index) => (
          <StatementView key={index} {...statement} />
        ))}
      </div>
    </details>
  );
}
