import { literal, sql, type Sql } from '../fragment';
import { share } from './sqlite-values';

export type CaseMapping = (text: Sql) => Sql;

/** Each character that a mapping changes, then its image, padded with spaces to the longest image. */
function mappingTable(map: (character: string) => string): [from: Sql, to: Sql] {
  let from = '';
  let to = '';
  for (let code = 0x41; code < 0x1f000; code++) {
    const character = code >= 0xd800 && code < 0xe000 ? '' : String.fromCodePoint(code);
    const image = map(character);
    if (image === character) continue;
    from += character;
    to += image + ' '.repeat(3 - Array.from(image).length);
  }
  return [literal(from), literal(to)];
}

/** For drivers without user-defined functions: maps one character at a time. */
function byTable(map: (character: string) => string): CaseMapping {
  let table: [Sql, Sql] | undefined;
  return (text) => {
    const [from, to] = (table ??= mappingTable(map));
    const next = sql`substr(rest, 1, 1)`;
    const image = sql`coalesce(rtrim(substr(${to}, nullif(instr(${from}, ${next}), 0) * 3 - 2, 3)), ${next})`;
    return sql`(WITH RECURSIVE mapped(done, rest) AS (SELECT '', ${text} UNION ALL SELECT done || ${image}, substr(rest, 2) FROM mapped WHERE rest <> '') SELECT done FROM mapped WHERE rest = '')`;
  };
}

const lowerByTable = byTable((character) => character.toLowerCase());
const upperByTable = byTable((character) => character.toUpperCase());
const foldByTable = byTable((character) => character.toLowerCase().toUpperCase());

/** SQLite's own `lower` and `upper` know only ASCII, but are many times faster than a call into JavaScript. */
function withAsciiShortcut(ascii: Sql, unicode: CaseMapping): CaseMapping {
  return (text) =>
    share(
      [text],
      (all) =>
        sql`CASE WHEN length(${all}) < length(CAST(${all} AS BLOB)) THEN ${unicode(all)} ELSE ${ascii}(${all}) END`,
    );
}

/** Unicode's case mappings, through the connection's functions if it has them. */
export function caseMappings(functions: boolean): Record<'lower' | 'upper' | 'fold', CaseMapping> {
  const lower: CaseMapping = (text) => sql`querylane_lower(${text})`;
  const upper: CaseMapping = (text) => sql`querylane_upper(${text})`;
  return {
    lower: withAsciiShortcut(sql`lower`, functions ? lower : lowerByTable),
    upper: withAsciiShortcut(sql`upper`, functions ? upper : upperByTable),
    fold: withAsciiShortcut(sql`upper`, functions ? (text) => upper(lower(text)) : foldByTable),
  };
}
