import {
  ArrayType,
  MetadataStorage,
  Type,
  types,
  type EntityMetadata,
  type EntityProperty,
  type Platform,
} from '@mikro-orm/core';
import { enforcedStorage, typeOfColumn } from './column-type';
import { enumType } from './enum-type';
import type { Column, FieldSource } from './model';
import type { ScalarKind, ScalarType } from './scalar-type';

/** SQLite declares these as `integer` or `text`, so only the property's own type tells them apart. */
const KIND_BY_ORM_TYPE: readonly (readonly [abstract new () => unknown, ScalarKind])[] = [
  [types.boolean, 'boolean'],
  [types.uuid, 'uuid'],
  [types.bigint, 'bigint'],
  [types.json, 'json'],
  [types.array, 'json'],
];

const BUILT_IN_TYPES = [Type, ...Object.values(types)].map(({ prototype }) => prototype as Type);

/** PostgreSQL holds values to their columns' types. SQLite, the other database, takes anything anywhere. */
function enforcesTypes(platform: Platform): boolean {
  return platform.supportsNativeEnums();
}

/** Whether the app's own code stands between the column's value and the property's. */
export function convertsValues({ customType, hasConvertToJSValueSQL }: EntityProperty): boolean {
  if (!customType) return false;
  return (
    hasConvertToJSValueSQL ||
    (['convertToJSValue', 'convertToDatabaseValue'] as const).some((method) =>
      BUILT_IN_TYPES.every((builtIn) => builtIn[method] !== customType[method]),
    )
  );
}

/** Discovery keeps only an enum's values. Its members' names are still with the class's decorators. */
function declaredNames(meta: EntityMetadata, property: EntityProperty): Map<string | number, string> {
  const { type: owner, name } = declarationOf(meta, property);
  for (let type: unknown = owner; typeof type === 'function'; type = Object.getPrototypeOf(type)) {
    const path = (type as unknown as Record<symbol, string | undefined>)[MetadataStorage.PATH_SYMBOL];
    const items: unknown = path && MetadataStorage.getMetadata(type.name, path).properties[name]?.items;
    if (typeof items !== 'function') continue;
    const members = Object.entries((items as () => Record<string, string | number>)());
    return new Map(members.map(([member, value]) => [value, member]));
  }
  return new Map();
}

/** The class that declares a property, which is an embeddable's for a part of one, and its name there. */
export function declarationOf(
  meta: EntityMetadata,
  property: EntityProperty,
): { type: unknown; name: string } {
  const [holder, name = property.name] = property.embedded ?? [];
  return { type: holder === undefined ? meta.class : meta.properties[holder]?.embeddable, name };
}

/** The type of a scalar property. An enum is given the name `enumName`. */
export function typeOfProperty(
  meta: EntityMetadata,
  property: EntityProperty,
  enumName: string,
  platform: Platform,
): ScalarType {
  if (property.enum && !property.array && property.items?.length) {
    return { kind: 'enum', enum: enumType(enumName, property.items, declaredNames(meta, property)) };
  }
  if (property.object || property.array) return { kind: 'json' };
  const ormType = property.customType ?? platform.getMappedType(property.type);
  const columnType = typeOfColumn(property.columnTypes[0] ?? '') ?? { kind: 'string' };
  const kind = KIND_BY_ORM_TYPE.find(([type]) => ormType instanceof type)?.[1];
  if (kind !== undefined && !enforcesTypes(platform)) return { kind };
  // MikroORM gives a text property the length NaN.
  const declaresLength =
    columnType.kind === 'string' && Number.isInteger(property.length) && !property.customType;
  return declaresLength ? { maxLength: property.length, ...columnType } : columnType;
}

export function storageOfProperty(
  property: EntityProperty,
  { kind }: ScalarType,
  platform: Platform,
  uniformDates: boolean,
): Column['storage'] {
  if (enforcesTypes(platform)) {
    return property.nativeEnumName ? 'mixed' : enforcedStorage(kind, property.columnTypes[0] ?? '');
  }
  if (kind === 'date' || kind === 'datetime') {
    // A default such as `current_timestamp` is written by SQLite, as text.
    const writtenBySqlite = kind === 'datetime' && /current_|now/i.test(property.defaultRaw ?? '');
    return uniformDates && !writtenBySqlite ? 'uniform' : 'mixed';
  }
  return typeOfColumn(property.columnTypes[0] ?? '') ? 'uniform' : 'mixed';
}

/** The SQL of a property that is not simply its column. */
export function formulaOf(
  meta: EntityMetadata,
  property: EntityProperty,
  platform: Platform,
): FieldSource | undefined {
  const { formula, customType } = property;
  const column = (alias: string): string =>
    `${platform.quoteIdentifier(alias)}.${platform.quoteIdentifier(property.fieldNames[0] ?? '')}`;
  if (formula) {
    const { tableName: name, schema } = meta;
    const qualifiedName = schema ? `${schema}.${name}` : name;
    const columns = meta.createColumnMappingObject();
    const sql = (unquoted: string): string => {
      const alias = platform.quoteIdentifier(unquoted);
      return formula({ alias, name, schema, qualifiedName, toString: () => alias }, columns);
    };
    return { kind: 'formula', sql };
  }
  if (property.hasConvertToJSValueSQL) {
    return {
      kind: 'formula',
      sql: (alias) => customType?.convertToJSValueSQL?.(column(alias), platform) ?? '',
    };
  }
  if (customType instanceof ArrayType && !enforcesTypes(platform)) {
    // Without array columns, MikroORM joins the items with commas.
    const holdsNumbers = typeof customType.convertToJSValue('1', platform)?.[0] === 'number';
    const items = (text: string): string =>
      holdsNumbers ? text : `replace(json_quote(${text}), ',', '","')`;
    const sql = (text: string): string =>
      `case when ${text} = '' then '[]' when ${text} is not null then '[' || ${items(text)} || ']' end`;
    return { kind: 'formula', sql: (alias) => sql(column(alias)) };
  }
  return undefined;
}
