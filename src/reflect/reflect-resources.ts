import { describeField, describeResource } from '../model/descriptions';
import type { Draft, Field, Member, Resource } from '../model/model';
import { camelCase, firstFree, pascalCase, pluralOf, singularOf } from '../model/names';
import { isComparable, type EnumType, type ScalarType } from '../model/scalar-type';
import type { CatalogColumn, CatalogTable } from './catalog';

/** A table on its way to being a resource. */
export interface TableDraft {
  readonly table: CatalogTable;
  readonly resource: Draft<Resource>;
  readonly members: Map<string, Draft<Member>>;
  readonly fieldByColumn: ReadonlyMap<string, Draft<Field>>;
  /** The columns of the resource's key. */
  readonly key: readonly string[];
}

/** The types that every schema has. */
const RESERVED =
  'Query Mutation Subscription ID String Int Float Boolean BigInt Decimal Date DateTime Time Base64 Container'.split(
    ' ',
  );

/** Who gets a contested name: tables before views before what cannot be read, the default schema before others, then by name. */
function byPrecedence(a: CatalogTable, b: CatalogTable): number {
  const rank = ({ isBlind, isView, label, name }: CatalogTable): number =>
    (isBlind ? 4 : 0) + (isView ? 2 : 0) + (label === name ? 0 : 1);
  return rank(a) - rank(b) || (a.label < b.label ? -1 : 1);
}

/** Gives each table a read-only resource with its fields. */
export function draftResources(tables: readonly CatalogTable[]): TableDraft[] {
  const taken = new Set(RESERVED);
  const claim = (candidates: readonly string[]): string => {
    const name = firstFree(candidates, (candidate) => taken.has(candidate));
    taken.add(name);
    return name;
  };
  const named = [...tables].sort(byPrecedence).map((table) => {
    const whole = pascalCase(table.name);
    const wanted = singularOf(whole);
    const qualified = table.label === table.name ? [] : [singularOf(pascalCase(table.label))];
    const name = claim([wanted, ...qualified, wanted + (table.isView ? 'View' : 'Record')]);
    // A table that is named in the plural keeps its own spelling, as `Persons` does.
    const plural = whole === wanted ? pluralOf(wanted) : whole;
    return {
      table,
      name,
      pluralName: claim([...(name === wanted || RESERVED.includes(wanted) ? [plural] : []), pluralOf(name)]),
    };
  });

  const enums = new Map<EnumType, EnumType>();
  const typeOf = ({ type }: CatalogColumn): ScalarType => {
    if (!type.enum) return type;
    const renamed = enums.get(type.enum) ?? {
      ...type.enum,
      name: claim([type.enum.name, `${type.enum.name}Enum`]),
    };
    enums.set(type.enum, renamed);
    return { ...type, enum: renamed };
  };
  return named.map(({ table, name, pluralName }) => {
    const fieldByColumn = draftFields(table, name, typeOf);
    const fields = [...fieldByColumn.values()].filter(({ read }) => read);
    const key =
      table.uniques.find((columns) => columns.every((column) => canBeKey(fieldByColumn.get(column)))) ?? [];
    const members = new Map<string, Draft<Member>>(fields.map((field) => [field.name, field]));
    const resource: Draft<Resource> = {
      name,
      pluralName,
      description:
        table.comment ??
        `${describeResource(name)} From the ${table.isView ? 'view' : 'table'} \`${table.label}\`.`,
      table: { schema: table.schema, name: table.name },
      key: fieldsAt(fieldByColumn, key),
      searchFields: fields.filter(({ type }) => type.kind === 'string'),
      rules: { read: !table.isBlind, create: false, update: false, delete: false },
      members,
      hiddenMembers: new Map(),
    };
    return { table, resource, members, fieldByColumn, key };
  });
}

function canBeKey(field: Field | undefined): boolean {
  return (
    field?.source.kind === 'column' && field.read === true && !field.nullable && isComparable(field.type)
  );
}

function draftFields(
  table: CatalogTable,
  owner: string,
  typeOf: (column: CatalogColumn) => ScalarType,
): Map<string, Draft<Field>> {
  const fields = new Map<string, Draft<Field>>();
  const taken = new Set<string>();
  // One that can be read keeps its name beside one that cannot.
  for (const column of table.columns.toSorted(
    (a, b) => Number(a.isWriteOnly ?? 0) - Number(b.isWriteOnly ?? 0),
  )) {
    const name = firstFree([camelCase(column.name)], (candidate) => taken.has(candidate));
    taken.add(name);
    fields.set(column.name, {
      kind: 'field',
      name,
      description: column.comment ?? `${describeField(owner, name)} From the column \`${column.name}\`.`,
      read: !column.isWriteOnly,
      write: false,
      type: typeOf(column),
      nullable: column.nullable,
      source: column.formula
        ? { kind: 'formula', sql: column.formula }
        : { kind: 'column', name: column.name, storage: column.storage },
      hasDefault: column.generation !== undefined,
    });
  }
  return fields;
}

/** The fields of those columns that are served. */
export function fieldsAt(
  fieldByColumn: TableDraft['fieldByColumn'],
  columns: readonly string[],
): Draft<Field>[] {
  return columns.flatMap((column) => fieldByColumn.get(column) ?? []);
}
