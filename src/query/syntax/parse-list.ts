import { limitExceeded } from '../../limits';
import type { Scanner } from './scanner';

/** open BWS [ item *( BWS "," BWS item ) ] BWS close */
export function parseList<T>(
  scanner: Scanner,
  open: string,
  close: string,
  item: (scanner: Scanner) => T,
): T[] {
  const { limits } = scanner.parsing;
  let length = 0;
  const counted = (): T => {
    if (++length <= limits.listLength) return item(scanner);
    throw limitExceeded(limits, 'listLength', 'The list is too long', 'Split it over several requests.');
  };
  return scanner.enclosed(open, close, () => (scanner.sees(close) ? [] : scanner.separated(',', counted)));
}
