import type { Row, World } from './world';

const blank = { rank: 1, isActive: true, level: 'VALUE_1', tenant: null, teamId: null, managerId: null };
const person = (id: number, name: string, more: Row = {}): Row => ({ ...blank, id, name, ...more });
const task = (number: number, personId: number, more: Row = {}): Row => ({
  region: 'n',
  number,
  title: 't',
  hours: 1,
  isDraft: false,
  personId,
  tagId: null,
  ...more,
});

/** A few rows, each with values that servers have got wrong. */
export const world: World = {
  Team: [
    { code: 'open', name: 'Open', isHidden: false },
    { code: 'hid', name: 'Hidden', isHidden: true },
  ],
  Person: [
    person(1, 'Émile', {
      nick: 'Ohio',
      born: '2021-05-01',
      big: '9007199254740993',
      price: '0.10',
      score: 0.1 + 0.2,
      seen: '2021-01-01T00:00:00.000Z',
      teamId: 'open',
    }),
    person(2, "O'Neil", {
      nick: 'Utah',
      born: '2019-05-01',
      big: '9007199254740992',
      price: '0.20',
      score: 0.3,
      seen: '2020-12-31T23:59:59.999Z',
      managerId: 1,
      teamId: 'open',
    }),
    person(3, '50% x_a', { rank: 0, score: 0, managerId: 1, teamId: 'hid' }),
    person(4, '50 xya a\\b', { rank: 2, nick: 'Straße', managerId: 2, score: -1 }),
    person(5, 'why?', { rank: 2, nick: 'ΟΔΟΣ', managerId: 1, tenant: 2, teamId: 'open' }),
  ],
  Task: [
    task(1, 1),
    task(2, 1),
    task(3, 1),
    task(4, 2),
    task(5, 2),
    task(6, 2, { isDraft: true }),
    task(7, 3, { isDraft: true }),
  ],
  Note: [],
  Tag: [],
  links: [],
};
