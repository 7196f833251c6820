import { badInput } from '../../errors';
import type { Embedded, Field, Member, Resource, Shape } from '../../model/model';
import type { ScalarType } from '../../model/scalar-type';
import { pathOf } from '../../query/expression';
import { findByName } from '../../query/members';
import type { RowOutput } from '../../query/request';
import { mayUse } from '../../query/rules';
import { checkFieldCount } from '../../query/syntax/scanner';
import { entityPath, isEntitySet, qualified } from '../edm';
import { etagOf } from '../etag';
import { unknownProperty } from '../members';
import type { SelectItem } from '../url/syntax';
import { printJson, typeAnnotation, valuePrinter } from './print-value';
import { braced, type Printer, type JsonRow, type Shaping } from './shaping';

/** What to read of each row, and how to print it. */
export interface Selection {
  readonly outputs: readonly RowOutput[];
  readonly print: Printer;
  /** The select list of the context URL (Protocol 10.9). */
  readonly listed: readonly string[];
}

/** Where the members being selected are. */
export interface Level {
  readonly shape: Shape;
  /** From the row to this embedded value. */
  readonly path: readonly string[];
  /** Values of `$compute`. */
  readonly computed?: ReadonlyMap<string, { readonly type: ScalarType }>;
  /** Whether the members are those of a grouping, which `$metadata` does not declare. */
  readonly isDynamic?: boolean;
}

/** The selections in one object. An output that several of them need is read once. */
export function combine(selections: readonly Selection[]): Selection {
  const outputs = new Map(selections.flatMap((each) => each.outputs).map((output) => [output.key, output]));
  const printers = selections.map(({ print }) => print);
  return {
    outputs: [...outputs.values()],
    listed: selections.flatMap(({ listed }) => listed),
    print(row, printing) {
      let pairs = '';
      for (const print of printers) pairs += print(row, printing);
      return pairs;
    },
  };
}

export function valueOutput(name: string): RowOutput {
  return { kind: 'value', key: name, expression: pathOf([name]) };
}

/** OData has names for the floats that are not finite. */
export function typedOutput(key: string, path: readonly string[], type: ScalarType): RowOutput {
  return { kind: 'value', key, expression: pathOf(path), exact: type.kind === 'float' };
}

function fieldOutputs(fields: readonly Field[]): RowOutput[] {
  return fields.map(({ name }) => valueOutput(name));
}

export function countSelected({ selected, limits }: Shaping): void {
  checkFieldCount(++selected.count, limits);
}

function selectValue(name: string, type: ScalarType, level: Level, shaping: Shaping): Selection {
  countSelected(shaping);
  const { metadata } = shaping.format;
  const isDeclared = !level.isDynamic && level.shape.members.has(name);
  const isGroupedBy = level.isDynamic && level.path.length > 0;
  const showsType = metadata === 'full' || (metadata === 'minimal' && !isDeclared && !isGroupedBy);
  const head = `${showsType ? typeAnnotation(name, type) : ''},${JSON.stringify(name)}:`;
  const printValue = valuePrinter(type, shaping.format);
  return {
    outputs: [typedOutput(name, [...level.path, name], type)],
    listed: [name],
    print: (row) => head + printValue(row[name]),
  };
}

function selectEmbedded(
  { name, shape }: Embedded,
  items: readonly SelectItem[] | undefined,
  level: Level,
  shaping: Shaping,
): Selection {
  const { isDynamic } = level;
  const path = [...level.path, name];
  const { outputs, print, listed } = selectProperties({ shape, path, isDynamic }, items, shaping);
  const type =
    shaping.format.metadata === 'full' && !isDynamic ? `,"@odata.type":"#${qualified(shape.name)}"` : '';
  return {
    outputs: [{ kind: 'object', key: name, embedded: path, outputs }],
    listed: isDynamic
      ? [`${name}(${listed.join()})`]
      : items
        ? listed.map((inner) => `${name}/${inner}`)
        : [name],
    print(row, printing) {
      const value = row[name] as JsonRow | null;
      return `,"${name}":${value ? braced(type + print(value, printing)) : 'null'}`;
    },
  };
}

/** What `$select` asks of each name. No items means all of that property. */
function gather(
  level: Level,
  items: readonly SelectItem[],
  shaping: Shaping,
): Map<string, SelectItem[] | undefined> {
  const { shape, computed = new Map<string, unknown>() } = level;
  const names = new Map([...shape.members.keys(), ...computed.keys()].map((name) => [name, name]));
  const isDefault = (member: Member): boolean => member.kind !== 'relation' && mayUse(shaping, member.read);
  const wanted = new Map<string, SelectItem[] | undefined>();
  for (const {
    path: [written = '', ...path],
    select,
  } of items) {
    if (written === '*') {
      for (const member of shape.members.values()) if (isDefault(member)) wanted.set(member.name, undefined);
      for (const name of computed.keys()) wanted.set(name, undefined);
      continue;
    }
    const name = findByName(names, written, true);
    if (name === undefined)
      throw badInput(unknownProperty(shape, written, shaping.values.user, computed.keys()));
    const inner = path.length > 0 ? [{ path, select }] : select;
    const kind = shape.members.get(name)?.kind;
    if (inner && kind !== 'embedded') {
      const advice = kind === 'relation' ? ` Write $expand=${name}($select=…).` : '';
      throw badInput(`$select cannot reach into '${name}'.${advice}`);
    }
    const earlier = wanted.has(name) ? wanted.get(name) : [];
    wanted.set(name, inner && earlier && [...earlier, ...inner]);
  }
  return wanted;
}

const EVERYTHING: readonly SelectItem[] = [{ path: ['*'] }];

/** The properties that `$select` names or, without it, all that the caller may read. */
export function selectProperties(
  level: Level,
  items: readonly SelectItem[] | undefined,
  shaping: Shaping,
): Selection {
  const selections = [...gather(level, items ?? EVERYTHING, shaping)].map(([name, inner]): Selection => {
    const member = level.shape.members.get(name);
    if (member?.kind === 'embedded') return selectEmbedded(member, inner, level, shaping);
    const type = member?.kind === 'field' ? member.type : level.computed?.get(name)?.type;
    return type ? selectValue(name, type, level, shaping) : { outputs: [], listed: [name], print: () => '' };
  });
  return combine(selections);
}

/** Reads the key without printing it. */
export function selectKey(resource: Resource): Selection {
  return { outputs: fieldOutputs(resource.key), listed: [], print: () => '' };
}

export function selectId(resource: Resource, annotations: readonly string[] = ['@odata.id']): Selection {
  return {
    ...selectKey(resource),
    print(row, { serviceRoot }) {
      const url = printJson(serviceRoot + entityPath(resource, row));
      return annotations.map((annotation) => `,"${annotation}":${url}`).join('');
    },
  };
}

/** The field that gives an entity its ETag, unless the caller may not read it. */
export function etagField({ version }: Resource, shaping: Shaping): Field | undefined {
  return version && mayUse(shaping, version.read) ? version : undefined;
}

function selectEtag(version: Field, isPrinted: boolean): Selection {
  const { name } = version;
  return {
    outputs: fieldOutputs([version]),
    listed: [],
    print(row) {
      const value = row[name];
      if (!isPrinted || value === null) return '';
      return `,"@odata.etag":${typeof value === 'number' ? `"W/\\"${String(value)}\\""` : printJson(etagOf(value))}`;
    },
  };
}

/** The annotations that go before an entity's properties, as far as the format asks for them (JSON Format 3.1). */
export function selectControlInformation(
  resource: Resource,
  properties: Selection,
  shaping: Shaping,
): Selection {
  const { metadata } = shaping.format;
  const version = etagField(resource, shaping);
  const etag = version ? [selectEtag(version, metadata !== 'none')] : [];
  if (
    !isEntitySet(resource) ||
    metadata === 'none' ||
    !resource.key.every(({ read }) => mayUse(shaping, read))
  ) {
    return combine(etag);
  }
  if (metadata === 'minimal') {
    const showsKey = resource.key.every(({ name }) => properties.listed.includes(name));
    return combine(showsKey ? etag : [selectId(resource), ...etag]);
  }
  const type = `,"@odata.type":"#${qualified(resource.name)}"`;
  return combine([
    { outputs: [], listed: [], print: () => type },
    selectId(resource, ['@odata.id', '@odata.editLink']),
    ...etag,
  ]);
}

/** With full metadata, the URL of each navigation property. */
export function selectNavigationLinks(resource: Resource, names: readonly string[]): Selection {
  return {
    ...selectKey(resource),
    print(row, { serviceRoot }) {
      const url = serviceRoot + entityPath(resource, row);
      const pairs = names.flatMap((name) => [
        `,"${name}@odata.associationLink":${printJson(`${url}/${name}/$ref`)}`,
        `,"${name}@odata.navigationLink":${printJson(`${url}/${name}`)}`,
      ]);
      return pairs.join('');
    },
  };
}
