import { useEffect, useState } from 'react';
import { navigate, useParams, withParams } from '../location';
import { PAUSE_MS } from '../ui/use-debounced';

/** Text that goes into the URL when typing pauses, and follows the URL otherwise. */
export function useTypedParam(name: string): [text: string, setText: (text: string) => void] {
  const inUrl = useParams().get(name) ?? '';
  const [typed, setTyped] = useState<string>();
  useEffect(() => {
    if (typed === undefined) return undefined;
    const timer = setTimeout(() => {
      // Back undoes a whole search, not each of its letters.
      navigate(withParams({ [name]: typed }), { replace: inUrl !== '' });
      setTyped(undefined);
    }, PAUSE_MS);
    return () => {
      clearTimeout(timer);
    };
  }, [name, typed, inUrl]);
  return [typed ?? inUrl, setTyped];
}
