import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { SNAPSHOTS, undocumented } from '../../scripts/snapshots';

test.each(Object.keys(SNAPSHOTS))(
  'api/%s is current (if the change breaks no user, run `npm run snapshots`)',
  (name) => {
    const committed = readFileSync(join(__dirname, '../../api', name), 'utf8');
    expect(SNAPSHOTS[name]()).toBe(committed.replaceAll('\r\n', '\n'));
  },
);

test('every export has TSDoc', () => {
  expect(undocumented()).toEqual([]);
});
