import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_LIMITS } from '../../src/limits';

test('the table in the docs has every limit, with its default', () => {
  const page = readFileSync(join(__dirname, '../../docs/limits.md'), 'utf8');
  const rows = [...page.matchAll(/^\| `(\w+)` +\| +([\d,]+) \|/gm)];
  expect(
    Object.fromEntries(rows.map(([, name, value]) => [name, Number(value.replaceAll(',', ''))])),
  ).toEqual(DEFAULT_LIMITS);
});
