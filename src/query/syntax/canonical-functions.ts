type Arity = readonly [fewest: number, most: number];

function taking(arity: Arity, names: string): [string, Arity][] {
  return names.split(' ').map((name) => [name, arity]);
}

/** The functions of URL Conventions 5.1.1.4 to 5.1.1.12 that take plain arguments, and how many. */
export const CANONICAL_FUNCTIONS: ReadonlyMap<string, Arity> = new Map([
  ...taking([0, 0], 'now mindatetime maxdatetime'),
  ...taking([1, 1], 'length tolower toupper trim round floor ceiling geo.length'),
  ...taking([1, 1], 'year month day hour minute second fractionalseconds date time'),
  ...taking([1, 1], 'totalseconds totaloffsetminutes isdefined'),
  ...taking([2, 2], 'contains startswith endswith indexof concat matchespattern'),
  ...taking([2, 2], 'hassubset hassubsequence geo.distance geo.intersects'),
  ...taking([2, 3], 'substring'),
]);

/** Their arguments are collections or shapes, which binding would refuse as mistakes before it met the function. */
export function takesUnsupportedArguments(name: string): boolean {
  return /^(?:hassub|geo\.|isdefined)/.test(name);
}
