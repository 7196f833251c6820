import { typeOfColumn } from '../model/column-type';
import type { ScalarKind, ScalarType } from '../model/scalar-type';
import type { CatalogColumn } from './catalog';
import type { ValueClass } from './sqlite-sample';

const INTS: readonly ValueClass[] = ['bit', 'small', 'int'];
const WHOLES: readonly ValueClass[] = [...INTS, 'lateSeconds', 'milliseconds', 'bigint'];
const NUMBERS: readonly ValueClass[] = [...WHOLES, 'real', 'julianDay', 'largeReal', 'longReal'];
const TEXTS: readonly ValueClass[] = [
  'empty',
  'date',
  'midnight',
  'datetime',
  'time',
  'truth',
  'uuid',
  'longText',
  'text',
];
const DAYS: readonly ValueClass[] = ['date', 'midnight'];
const INSTANTS: readonly ValueClass[] = [...DAYS, 'datetime', ...NUMBERS.filter((each) => each !== 'bigint')];

export type Reading = Pick<CatalogColumn, 'type' | 'storage'>;

/** SQLite's rules for what a declared type makes of the values put into a column. */
function affinityOf(declared: string): 'int' | 'string' | 'none' | 'float' | 'numeric' {
  if (/int/i.test(declared)) return 'int';
  if (/char|clob|text/i.test(declared)) return 'string';
  if (/blob|^any$|^$/i.test(declared)) return 'none';
  return /real|floa|doub/i.test(declared) ? 'float' : 'numeric';
}

/** What a declaration promises, which SQLite holds no value to. */
export function declaredType(declared: string): ScalarType | undefined {
  if (/money|currency/i.test(declared)) return { kind: 'decimal' };
  if (/^bit$/i.test(declared)) return { kind: 'boolean' };
  const affinity = affinityOf(declared);
  const known = /\[\]$/.test(declared) ? undefined : typeOfColumn(declared);
  return known ?? (affinity === 'none' || affinity === 'numeric' ? undefined : { kind: affinity });
}

class Values {
  constructor(private readonly classes: readonly ValueClass[]) {}

  /** True of no values too. */
  are(...allowed: ValueClass[]): boolean {
    return this.classes.every((each) => allowed.includes(each));
  }

  include(...wanted: ValueClass[]): boolean {
    return this.classes.some((each) => wanted.includes(each));
  }
}

function readAs(kind: ScalarKind, isUniform: boolean): Reading {
  return { type: { kind }, storage: isUniform ? 'uniform' : 'mixed' };
}

function readAsNumber(values: Values, declared: ScalarType | undefined): Reading | undefined {
  // Imports from CSV leave empty text where a number is missing.
  if (!values.are(...NUMBERS, 'empty')) return undefined;
  const isUniform = values.are(...NUMBERS);
  if (declared?.kind === 'decimal') {
    return { ...readAs('decimal', isUniform), ...(!values.include('longReal') && { type: declared }) };
  }
  if (declared?.kind !== 'float' && values.are(...WHOLES, 'empty')) {
    return readAs(declared?.kind !== 'bigint' && values.are(...INTS, 'empty') ? 'int' : 'bigint', isUniform);
  }
  return readAs(values.include('bigint') ? 'decimal' : 'float', isUniform);
}

function readAsTime(values: Values, kind: 'date' | 'datetime'): Reading | undefined {
  const areCounts = values.include('small') && values.are('bit', 'small', 'empty');
  if (areCounts || !values.are(...INSTANTS, 'empty')) return undefined;
  if (kind === 'date' && values.are(...DAYS, 'empty')) return readAs('date', values.are('date'));
  const inSeconds =
    values.include('int', 'lateSeconds', 'real') && !values.include('milliseconds', 'largeReal');
  return { type: { kind: 'datetime' }, storage: inSeconds ? 'seconds' : 'mixed' };
}

function readAsDeclared(values: Values, declared: ScalarType): Reading | undefined {
  switch (declared.kind) {
    case 'date':
    case 'datetime':
      return readAsTime(values, declared.kind);
    case 'time':
      return values.are('time', 'empty') ? readAs('time', false) : undefined;
    case 'boolean':
      return values.are('bit', 'truth', 'empty') ? readAs('boolean', values.are('bit')) : undefined;
    case 'uuid':
      return values.are('uuid') ? readAs('uuid', true) : undefined;
    case 'json':
      return values.include('blob') ? undefined : readAs('json', true);
    case 'binary':
      return values.are('blob') ? readAs('binary', true) : undefined;
    case 'string':
      if (!values.are(...TEXTS)) return readAs('string', false);
      return { type: values.include('longText') ? { kind: 'string' } : declared, storage: 'uniform' };
    default:
      return readAsNumber(values, declared);
  }
}

function readAsFound(values: Values, declared: string): Reading {
  if (values.include('blob')) return readAs('binary', values.are('blob'));
  const asNumber = values.include(...NUMBERS) ? readAsNumber(values, undefined) : undefined;
  // A numeric affinity would turn the text that a column is compared with into a number.
  return (
    asNumber ??
    readAs('string', affinityOf(declared) === 'none' && values.include(...TEXTS) && values.are(...TEXTS))
  );
}

/**
 * The declared type if the sampled values fit it, and otherwise the narrowest one that loses none of them.
 * A column without a sample is read with every conversion.
 */
export function readingOf(declared: string, sample: ReadonlySet<ValueClass> | undefined): Reading {
  const values = new Values([...(sample ?? [])].filter((each) => each !== 'null'));
  const type = declaredType(declared);
  const reading = (type && readAsDeclared(values, type)) ?? readAsFound(values, declared);
  return sample ? reading : { ...reading, storage: 'mixed' };
}
