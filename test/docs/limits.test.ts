import { DEFAULT_LIMITS } from '../../src/limits';
import { textOf } from './pages';

test('the table in the docs has every limit, with its default', () => {
  const rows = [...textOf('docs/limits.md').matchAll(/^\| `(\w+)` +\| +([\d,]+) \|/gm)];
  expect(
    Object.fromEntries(rows.map(([, name, value]) => [name, Number(value.replaceAll(',', ''))])),
  ).toEqual(DEFAULT_LIMITS);
});
