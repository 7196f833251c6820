import fc from 'fast-check';
import { enumType } from '../../src/model/enum-type';
import { camelCase, isValidName, pascalCase, pluralOf, singularOf } from '../../src/model/names';

it.each([
  ['invoice_line', 'invoiceLine'],
  ['InvoiceLine', 'invoiceLine'],
  ['INVOICE_LINE', 'invoiceLine'],
  ['CustomerID', 'customerId'],
  ['HTTPStatus', 'httpStatus'],
  ['ImageURLs', 'imageUrls'],
  ['address2', 'address2'],
  ['Année', 'annee'],
  ['2nd line', '_2ndLine'],
])('spells %s as %s', (given, spelt) => {
  expect(camelCase(given)).toBe(spelt);
});

it.each([
  ['Company', 'Companies'],
  ['SalesPerson', 'SalesPeople'],
  ['Address', 'Addresses'],
  ['OrderStatus', 'OrderStatuses'],
  ['Cookie', 'Cookies'],
  ['PageCache', 'PageCaches'],
])('pairs %s with %s', (singular, plural) => {
  expect([pluralOf(singular), singularOf(plural), singularOf(singular)]).toEqual([
    plural,
    singular,
    singular,
  ]);
});

it.each(['Axis', 'GeodeticCrs', 'Sms'])('does not take %s for a plural', (name) => {
  expect(singularOf(name)).toBe(name);
});

it('makes valid names of any text, and plurals that differ', () => {
  expect(['Sheep', 'News', 'URL'].map(pluralOf)).toEqual(['SheepList', 'NewsList', 'URLs']);
  fc.assert(
    fc.property(fc.oneof(fc.string({ unit: 'binary', maxLength: 80 }), fc.string()), (text) => {
      const name = singularOf(pascalCase(text));
      return [name, camelCase(text), pluralOf(name)].every(isValidName) && pluralOf(name) !== name;
    }),
    { seed: 1, numRuns: 500 },
  );
});

it("keeps an enum's valid values as names, and respells the others without clashes", () => {
  const { members } = enumType('Kind', ['in stock', 'IN_STOCK', 'null', '', '3d', -1]);
  expect(members.map(({ name }) => name)).toEqual([
    'IN_STOCK2',
    'IN_STOCK',
    'NULL',
    'VALUE',
    'VALUE_3D',
    'VALUE_MINUS_1',
  ]);
});
