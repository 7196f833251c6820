/** One element of a header such as Accept, Content-Type or Prefer. Names are in lower case. */
export interface HeaderElement {
  readonly name: string;
  /** What follows `name=`, without quotes. */
  readonly value: string;
  readonly parameters: ReadonlyMap<string, string>;
}

const ELEMENTS = /(?:[^,"]+|"[^"]*"?)+/g;
const PARTS = /(?:[^;"]+|"[^"]*"?)+/g;

function pairOf(part: string): [string, string] {
  const equals = part.indexOf('=');
  if (equals === -1) return [part.trim().toLowerCase(), ''];
  const value = part.slice(equals + 1).trim();
  return [part.slice(0, equals).trim().toLowerCase(), value.replace(/^"(.*)"$/, '$1')];
}

/** #( name [ "=" value ] *( ";" name [ "=" value ] ) ), as in RFC 9110 5.6 */
export function parseHeaderList(header: string | undefined): HeaderElement[] {
  return (header?.match(ELEMENTS) ?? []).flatMap((element) => {
    const [first, ...parameters] = (element.match(PARTS) ?? []).map(pairOf).filter(([name]) => name !== '');
    return first ? [{ name: first[0], value: first[1], parameters: new Map(parameters) }] : [];
  });
}

/** Whether a Content-Type header says JSON, in UTF-8 or with no charset. */
export function isJsonInUtf8(contentType: string | undefined): boolean {
  if (contentType === 'application/json') return true;
  const [type] = parseHeaderList(contentType);
  return type?.name === 'application/json' && /^utf-?8$/i.test(type.parameters.get('charset') ?? 'utf-8');
}
