import { useEffect, useState } from 'react';
import { useStore } from '../store';
import type { Answer, Operation } from './client';
import { ask, revision } from './requests';

export interface QueryState<Data> extends Partial<Answer<Data>> {
  readonly error?: unknown;
  /** The variables have changed, and `data`, if there is any, answers the earlier ones. */
  readonly isLoading: boolean;
  readonly retry: () => void;
}

interface QueryOptions {
  readonly skip?: boolean;
  readonly explain?: boolean;
}

/** Reads now, when the variables change, and after each write. Only the latest request's answer is ever shown. */
export function useQuery<Data, Variables>(
  operation: Operation<Data, Variables>,
  variables: NoInfer<Variables>,
  { skip = false, explain = false }: QueryOptions = {},
): QueryState<Data> {
  const key = JSON.stringify(variables);
  const writes = useStore(revision);
  const [attempt, setAttempt] = useState(0);
  const [settled, setSettled] = useState<Partial<Answer<Data>> & { key?: string; error?: unknown }>({});

  useEffect(() => {
    if (skip) return undefined;
    const controller = new AbortController();
    const { signal } = controller;
    const headers = explain ? { 'querylane-explain': 'true' } : undefined;
    ask(operation, JSON.parse(key) as Variables, { signal, headers }).then(
      (answer) => {
        if (!signal.aborted) setSettled({ key, ...answer });
      },
      (error: unknown) => {
        // A failed refresh keeps what is shown, and with it any form that is open on it.
        if (!signal.aborted) setSettled((last) => ({ ...(last.key === key && last), key, error }));
      },
    );
    return () => {
      controller.abort();
    };
  }, [operation, key, skip, explain, writes, attempt]);

  const retry = (): void => {
    setAttempt(attempt + 1);
  };
  return skip ? { isLoading: false, retry } : { ...settled, isLoading: settled.key !== key, retry };
}
