import { parse, print } from 'graphql/language';
import type { ReactNode } from 'react';
import { formatDialect, postgresql, sqlite } from 'sql-formatter';
import type { Operation, Statement } from '../api/client';
import { useQuery } from '../api/use-query';
import { API_ROOT } from '../location';
import { ActionButton } from '../ui/action-button';
import { Loaded } from '../ui/states';
import { odataTwin } from './odata-twin';

export interface QueryPanelProps {
  operation: Operation<unknown, never>;
  variables: unknown;
}

function Code({ title, text, lines = [text] }: { title: string; text: string; lines?: string[] }): ReactNode {
  // Outside https and localhost there is no `navigator.clipboard`.
  const copy = isSecureContext && (
    <ActionButton
      className="quiet"
      aria-label={`Copy ${title}`}
      action={() => navigator.clipboard.writeText(text)}
      success="Copied."
    >
      Copy
    </ActionButton>
  );
  return (
    <div className="code">
      <header className="heading">
        <h3>{title}</h3>
        {copy}
      </header>
      <pre role="region" aria-label={title} tabIndex={0}>
        {lines.map((line, index) => (
          <code key={index}>{line}</code>
        ))}
      </pre>
    </div>
  );
}

function formatted({ sql, parameters, milliseconds }: Statement): string {
  const dialect = sql.includes('$1') ? postgresql : sqlite;
  const comments = `-- ${milliseconds.toFixed(1)} ms, with ${JSON.stringify(parameters)}\n`;
  try {
    return comments + formatDialect(sql, { dialect, expressionWidth: 70 });
  } catch {
    // The formatter does not know all of either dialect.
    return comments + sql;
  }
}

/** A list's GraphQL request, the same in OData, and the SQL that it becomes. */
export function QueryPanel({ operation, variables }: QueryPanelProps): ReactNode {
  const state = useQuery(operation, variables as never, { explain: true });
  const statements = state.extensions?.explain?.statements;
  const document = parse(operation.toString());
  const twin = `${API_ROOT.href}odata/${odataTwin(document, variables)}`;
  return (
    <div className="query-panel">
      <div>
        <Code title="GraphQL" text={print(document)} />
        <Code title="Variables" text={JSON.stringify(variables, null, 2)} />
      </div>
      <div>
        <Code title="OData" text={twin} lines={twin.split(/(?=[?&])/)} />
        <Loaded state={state}>
          {() =>
            statements ? (
              <Code title="SQL" text={statements.map(formatted).join(';\n\n')} />
            ) : (
              <p className="muted">
                To see the SQL here, start the server with <code>--explain</code>.
              </p>
            )
          }
        </Loaded>
      </div>
    </div>
  );
}
