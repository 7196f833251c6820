import { badInput } from '../../errors';
import type { Limits } from '../../limits';
import { Parsing, Scanner } from '../../query/syntax/scanner';
import { OptionsBuilder, systemOptionName } from './parse-options';
import { parsePath } from './parse-path';
import type { ODataUrl } from './syntax';

export function percentDecode(text: string): string {
  if (!text.includes('%')) return text;
  try {
    return decodeURIComponent(text);
  } catch {
    throw badInput("The URL has a malformed escape. Write '%' as %25, and other characters in UTF-8.");
  }
}

/** Form encoders, which most clients use, write a space in a query as '+'. */
function decodeQueryPart(text: string): string {
  return percentDecode(text.replaceAll('+', ' '));
}

function setOnce(values: Map<string, string>, name: string, text: string, sign: string): void {
  if (values.has(name)) throw badInput(`'${sign}${name}' is given more than once.`);
  values.set(name, text);
}

/**
 * odataRelativeUri = resourcePath [ "?" [ queryOptions ] ]
 *
 * The URL is split before it is decoded, so that an escaped '/' or '&' stays inside its literal.
 */
export function parseUrl(written: string, limits: Limits): ODataUrl {
  const url = written.includes('#') ? written.slice(0, written.indexOf('#')) : written;
  if (/\p{Surrogate}/u.test(url)) throw badInput('The URL is not valid Unicode.');
  const mark = url.indexOf('?');
  const path = mark === -1 ? url : url.slice(0, mark);
  const system = new Map<string, string>();
  const aliases = new Map<string, string>();
  const custom = new Map<string, string>();
  for (const pair of mark === -1 ? [] : url.slice(mark + 1).split('&')) {
    if (pair === '') continue;
    const equals = pair.indexOf('=');
    const name = decodeQueryPart(equals === -1 ? pair : pair.slice(0, equals));
    const text = equals === -1 ? '' : decodeQueryPart(pair.slice(equals + 1));
    const option = systemOptionName(name);
    if (option !== undefined) setOnce(system, option, text, '$');
    else if (name.startsWith('@')) setOnce(aliases, name.slice(1), text, '@');
    else custom.set(name, text);
  }

  const parsing = new Parsing(limits, { aliases, liftValues: true });
  const segments = parsePath(path === '' ? [] : path.split('/').map(percentDecode), parsing);
  const builder = new OptionsBuilder(parsing);
  for (const [name, text] of system) {
    new Scanner(text, parsing, `$${name}`).whole((scanner) => {
      builder.parse(name, scanner);
    });
  }
  const options = builder.build();
  parsing.finish();
  return { path, segments, options, aliases, custom, parsing };
}
