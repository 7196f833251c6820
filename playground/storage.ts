import type { GraphiQLProps } from 'graphiql';

function hashOf(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return (hash >>> 0).toString(36);
}

/** Variables and headers may hold a secret under any name. Queries, tabs and history are judged by their text. */
function mayHoldSecret(key: string, value: string): boolean {
  return /variables|headers/i.test(key) || /password|secret|token|authorization/i.test(value);
}

/**
 * One port serves the demo today and another database tomorrow, and the tabs of one would not run on the other.
 * What may hold a secret is kept only for as long as the browser's tab, like the sign-in itself.
 */
export function storageFor(identity: string): GraphiQLProps['storage'] {
  const prefix = `querylane:${hashOf(identity)}:`;
  const stores = [sessionStorage, localStorage];
  const ownKeys = (): string[] =>
    stores.flatMap((store) => Object.keys(store)).filter((key) => key.startsWith(prefix));
  const remove = (key: string): void => {
    for (const store of stores) store.removeItem(key);
  };
  return {
    getItem: (key) => sessionStorage.getItem(prefix + key) ?? localStorage.getItem(prefix + key),
    setItem(key, value) {
      remove(prefix + key);
      (mayHoldSecret(key, value) ? sessionStorage : localStorage).setItem(prefix + key, value);
    },
    removeItem(key) {
      remove(prefix + key);
    },
    clear() {
      ownKeys().forEach(remove);
    },
    get length() {
      return ownKeys().length;
    },
  };
}
