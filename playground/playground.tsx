import { GraphiQL, type GraphiQLProps } from 'graphiql';
import { getOperationAST, OperationTypeNode } from 'graphql';
import { useCallback, useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { accountIn, useAccount } from './account';
import { AccountBar } from './account-bar';
import { fetchTabs, headersWith, post, type Result, type Settings, type Statement, type Tab } from './api';
import { SqlPanel } from './sql-panel';
import { storageFor } from './storage';

const EXPLAIN = JSON.stringify({ 'Querylane-Explain': 'true' }, null, 2);
const TOKEN_REFUSED = 'The server does not accept that token, so you are signed out.';

interface EditorProps {
  readonly settings: Settings;
  readonly tabs: readonly Tab[];
  readonly fetcher: GraphiQLProps['fetcher'];
  readonly statements: readonly Statement[];
  readonly onTabChange: () => void;
}

function Editor({ settings, tabs, fetcher, statements, onTabChange }: EditorProps): ReactNode {
  const headers = settings.explain ? EXPLAIN : undefined;
  const storage = useMemo(() => storageFor(JSON.stringify([settings, tabs])), [settings, tabs]);
  const defaultTabs = tabs.map(({ query, variables }) => ({
    query,
    headers,
    variables: JSON.stringify(variables, null, 2),
  }));
  const activeTab = useRef<string>(undefined);
  return (
    <GraphiQL
      fetcher={fetcher}
      storage={storage}
      defaultTabs={defaultTabs.length > 0 ? defaultTabs : undefined}
      defaultHeaders={headers}
      defaultEditorToolsVisibility="variables"
      onTabChange={({ tabs: open, activeTabIndex }) => {
        const id = open[activeTabIndex]?.id;
        if (id !== activeTab.current) onTabChange();
        activeTab.current = id;
      }}
    >
      <GraphiQL.Logo> </GraphiQL.Logo>
      {statements.length > 0 && (
        <GraphiQL.Footer>
          <SqlPanel statements={statements} />
        </GraphiQL.Footer>
      )}
    </GraphiQL>
  );
}

export function Playground({ settings }: { readonly settings: Settings }): ReactNode {
  const { endpoint } = settings;
  const [account, setAccount] = useAccount(endpoint);
  const [tabs, setTabs] = useState<Tab[]>();
  const [notice, setNotice] = useState('');
  const [statements, setStatements] = useState<readonly Statement[]>([]);
  const token = account?.token;

  useEffect(() => {
    if (tabs) return;
    fetchTabs(endpoint, token).then(
      (fetched) => {
        setTabs(fetched);
        if (fetched) return;
        setNotice((earlier) =>
          token === undefined ? earlier || 'This server asks for a token.' : TOKEN_REFUSED,
        );
        setAccount(undefined);
      },
      () => {
        setNotice('The server does not answer.');
      },
    );
  }, [endpoint, token, tabs, setAccount]);

  const fetcher = useCallback<GraphiQLProps['fetcher']>(
    async (request, options) => {
      const headers = headersWith(token, options?.headers);
      const response = await post(endpoint, request, headers);
      const { extensions: { explain, ...extensions } = {}, ...result } = (await response.json()) as Result;
      if (
        response.status === 401 &&
        token !== undefined &&
        headers.get('authorization') === `Bearer ${token}`
      ) {
        setAccount(undefined);
        setNotice(TOKEN_REFUSED);
      } else if (options?.documentAST) {
        const isMutation =
          getOperationAST(options.documentAST, request.operationName)?.operation ===
          OperationTypeNode.MUTATION;
        const signedIn =
          isMutation && settings.hasAccounts ? accountIn(result, request.variables) : undefined;
        if (signedIn || (isMutation && result.data?.logout)) setAccount(signedIn);
        const needsAccount =
          token === undefined && result.errors?.some((error) => error.extensions?.code === 'UNAUTHENTICATED');
        setNotice(needsAccount ? 'That needs an account: sign in first.' : '');
        setStatements(explain?.statements ?? []);
      }
      return (Object.keys(extensions).length > 0 ? { ...result, extensions } : result) as object;
    },
    [endpoint, token, settings.hasAccounts, setAccount],
  );

  const signOut = (): void => {
    // An API with no `logout` refuses this, and the token is forgotten all the same.
    if (account?.isIssued)
      post(endpoint, { query: 'mutation { logout }' }, headersWith(token)).catch(() => undefined);
    setAccount(undefined);
  };

  return (
    <>
      <header>
        <a className="brand" href={endpoint.replace(/graphql$/, '')}>
          Querylane
        </a>
        {settings.hasAccounts && (
          <AccountBar
            account={account}
            notice={notice}
            onSignOut={signOut}
            onToken={(given) => {
              setNotice('');
              setAccount({ token: given });
            }}
          />
        )}
      </header>
      {tabs && (
        <Editor
          {...{ settings, tabs, fetcher, statements }}
          onTabChange={() => {
            setStatements([]);
          }}
        />
      )}
    </>
  );
}
