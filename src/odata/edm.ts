import type { Key, Resource } from '../model/model';
import type { ScalarKind, ScalarType } from '../model/scalar-type';
import type { ValueType } from '../operations/operation';

/** The schema's namespace. It is a default namespace, so names in URLs need not carry it. */
export const NAMESPACE = 'Querylane';

const PRIMITIVE_TYPES: Readonly<Record<Exclude<ScalarKind, 'enum'>, string>> = {
  string: 'Edm.String',
  uuid: 'Edm.Guid',
  boolean: 'Edm.Boolean',
  int: 'Edm.Int32',
  bigint: 'Edm.Int64',
  decimal: 'Edm.Decimal',
  float: 'Edm.Double',
  date: 'Edm.Date',
  datetime: 'Edm.DateTimeOffset',
  time: 'Edm.TimeOfDay',
  binary: 'Edm.Binary',
  json: 'Edm.Untyped',
};

export function qualified(name: string): string {
  return `${NAMESPACE}.${name}`;
}

export function unqualified(name: string): string {
  return name.startsWith(`${NAMESPACE}.`) ? name.slice(NAMESPACE.length + 1) : name;
}

export function edmTypeOf(type: ScalarType): string {
  return type.kind === 'enum' ? qualified(type.enum?.name ?? '') : PRIMITIVE_TYPES[type.kind];
}

export function typeNameOf(type: ValueType): string {
  switch (type.kind) {
    case 'scalar':
      return edmTypeOf(type.type);
    case 'list':
      // CSDL has no collection of collections.
      return `Collection(${type.item.type.kind === 'list' ? 'Edm.Untyped' : typeNameOf(type.item.type)})`;
    default:
      return qualified(type.kind === 'entity' ? type.resource.name : type.name);
  }
}

/** An entity type needs a key, so the rows of a resource that has none are values of a complex type. */
export function isEntitySet(resource: Resource): boolean {
  return resource.key.length > 0;
}

export function toBase64Url(base64: string): string {
  return base64.replaceAll('+', '-').replaceAll('/', '_');
}

function urlLiteral(type: ScalarType, value: unknown): string {
  const text = String(value);
  if (type.kind === 'string') return `'${encodeURIComponent(text.replaceAll("'", "''"))}'`;
  if (type.kind === 'enum') return `${edmTypeOf(type)}'${text}'`;
  return type.kind === 'binary' ? `binary'${toBase64Url(text)}'` : encodeURIComponent(text);
}

/** An entity's canonical URL, relative to the service root: `Employees(55)`, `Lines(orderId=1,code='a')`. */
export function entityPath({ pluralName, key: fields }: Resource, key: Key): string {
  const parts = fields.map(
    ({ name, type }) => (fields.length > 1 ? `${name}=` : '') + urlLiteral(type, key[name]),
  );
  return `${pluralName}(${parts.join()})`;
}
