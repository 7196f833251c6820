import pluralize from 'pluralize';
import unidecode from 'unidecode';

/** Endings that `pluralize` takes for a plural's, and singulars that it misspells. */
const NOT_PLURAL = /^(axis|basis|bias|canvas|lens|crs|srs|dns|gis|gps|cms|sms|tls|os|ios|redis)$/i;
const PLURAL_BY_S = /^(cookie|cache|niche|calorie)s$/i;

/** Leaves room for suffixes within OData's 128 characters. */
const LONGEST_NAME = 100;

/**
 * Splits at punctuation and at changes of case: `HTTPStatus_code` gives `http`, `status`, `code`.
 * GraphQL's names are ASCII, so other letters are transliterated.
 */
export function wordsOf(text: string): string[] {
  return unidecode(text.normalize('NFC'))
    .replace(/([a-z\d])([A-Z])/g, '$1 $2')
    .replace(/([A-Z])([A-Z](?!s\b|s_)[a-z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z\d]+/)
    .filter((word) => word !== '');
}

export function upperFirst(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

/** Always a valid name: one that would be empty or start with a digit gets an underscore in front. */
export function pascalCase(text: string): string {
  return wordsOf(text)
    .map(upperFirst)
    .join('')
    .slice(0, LONGEST_NAME)
    .replace(/^(?=\d|$)/, '_');
}

/** As {@link pascalCase}, with a small first letter. */
export function camelCase(text: string): string {
  const name = pascalCase(text);
  return name.charAt(0).toLowerCase() + name.slice(1);
}

/** The name as words in a sentence: `InvoiceLine` gives `invoice line`. */
export function inWords(name: string): string {
  return wordsOf(name).join(' ');
}

function inflectLastWord(name: string, inflect: (word: string) => string): string {
  return name.replace(/[A-Z]?[a-z]+$/, (word) => inflect(word) || word);
}

/** The English plural, which always differs from the name: `Sheep` gives `SheepList`. */
export function pluralOf(name: string): string {
  const plural = /[a-z]$/.test(name) ? inflectLastWord(name, pluralize.plural) : `${name}s`;
  return plural === name ? `${name}List` : plural;
}

function singularWord(word: string): string {
  if (NOT_PLURAL.test(word)) return word;
  return PLURAL_BY_S.test(word) ? word.slice(0, -1) : pluralize.singular(word);
}

/** The singular of a plural such as `Categories` or `People`. Words like `Data` and `Status` stay as they are. */
export function singularOf(name: string): string {
  return /(s|people|children|men)$/i.test(name) ? inflectLastWord(name, singularWord) : name;
}

/** Whether GraphQL and OData both take it as a name. */
export function isValidName(name: string): boolean {
  return /^(?!__)[A-Za-z_]\w{0,127}$/.test(name);
}

/** The first candidate that is free, or else the last one with the lowest number that makes it so. */
export function firstFree(candidates: readonly string[], isTaken: (name: string) => boolean): string {
  const free = candidates.find((name) => !isTaken(name));
  if (free !== undefined) return free;
  for (let number = 2; ; number++) {
    const name = `${candidates.at(-1) ?? ''}${String(number)}`;
    if (!isTaken(name)) return name;
  }
}
