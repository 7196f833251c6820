import type { GraphiQLProps } from 'graphiql';

function hashOf(text: string): string {
  let hash = 0;
  for (let index = 0; index < text.length; index++) hash = (Math.imul(hash, 31) + text.charCodeAt(index)) | 0;
  return (hash >>> 0).toString(36);
}

/** One port serves the demo today and another database tomorrow, and the tabs of one would not run on the other. */
export function storageFor(identity: string): GraphiQLProps['storage'] {
  const prefix = `querylane:${hashOf(identity)}:`;
  const ownKeys = (): string[] => Object.keys(localStorage).filter((key) => key.startsWith(prefix));
  return {
    getItem: (key) => localStorage.getItem(prefix + key),
    setItem(key, value) {
      localStorage.setItem(prefix + key, value);
    },
    removeItem(key) {
      localStorage.removeItem(prefix + key);
    },
    clear() {
      for (const key of ownKeys()) localStorage.removeItem(key);
    },
    get length() {
      return ownKeys().length;
    },
  };
}
