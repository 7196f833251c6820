import type { EntityManager, EntityMetadata } from '@mikro-orm/core';
import type { ScalarType } from './scalar-type';

/** Everything that an API exposes. Both protocols, the planner and the writer read only this. */
export interface Model {
  readonly resources: readonly Resource[];
  /** Whether callers are told the sentence with which a trigger refuses a write. */
  readonly triggerMessages?: boolean;
}

/** A filter in the form that GraphQL takes, such as `{ ownerId: { eq: 7 } }`. */
export type FilterObject = Readonly<Record<string, unknown>>;

/** Which rows a caller (`null` if anonymous) may touch: all, none, or those that match a filter. */
export type RowRule = boolean | ((user: unknown) => boolean | FilterObject);

/** Whether a caller may read or write a member. */
export type MemberRule = boolean | ((user: unknown) => boolean);

export type Operation = 'read' | 'create' | 'update' | 'delete';

/** A primary key: each key field's name with its value. */
export type Key = Readonly<Record<string, unknown>>;

export type Member = Field | Relation | Embedded;

/** Something with members: a resource, an embedded value, or the rows of a grouping. */
export interface Shape {
  /** The type's name, such as `InvoiceLine`. */
  readonly name: string;
  readonly members: ReadonlyMap<string, Member>;
}

export interface Table {
  readonly schema?: string;
  readonly name: string;
  /** For a virtual entity: the query that stands, in brackets, where the name would. */
  readonly definition?: string;
}

export interface Resource extends Shape {
  /** PascalCase, such as `InvoiceLines`: the OData entity set and, in camelCase, the GraphQL field. */
  readonly pluralName: string;
  readonly description: string;
  readonly table: Table;
  /** Empty for a view or table with no key. */
  readonly key: readonly Field[];
  readonly version?: Field;
  readonly searchFields: readonly Field[];
  /** The literal `false` leaves the operation out of both protocols. */
  readonly rules: Readonly<Record<Operation, RowRule>>;
  /** Rows outside it exist for nobody, not even for rules: soft deletion and other ORM filters. */
  readonly scope?: RowRule;
  /** Members that are not exposed, which rules, scopes and computed fields may still name. */
  readonly hiddenMembers: ReadonlyMap<string, Member>;
  /** Absent where the resource cannot be written. */
  readonly writing?: Writing;
  /** The entity whose code has a say in writes. A reflected table has none. */
  readonly entity?: EntityMetadata;
  /** The class, and the `EntitySchema` if there is one, by which code can name the resource. */
  readonly definedBy?: readonly object[];
}

export interface VersionColumn {
  readonly column: string;
  /** SQL for its next value, where that is not one more. */
  readonly nextSql?: string;
}

/** Rows with a version that lose a link, by the database's own doing, when a resource's row is deleted. */
export interface Referrer {
  readonly table: Table;
  readonly version: VersionColumn;
  /** Those that hold the deleted row's key or, with a pivot table, those that it refers to. */
  readonly columns: readonly string[];
  readonly pivot?: {
    readonly table: Table;
    readonly fromColumns: readonly string[];
    readonly toColumns: readonly string[];
  };
}

/** What a writer must know about a resource's table. */
export interface Writing {
  /** Sets of fields whose values no two rows share, the key first. */
  readonly uniques: readonly (readonly Field[])[];
  /** A row lock takes the privilege to update. */
  readonly mayLock: boolean;
  /** Whether a rule of PostgreSQL's rewrites statements on it, which can then have no `RETURNING`. */
  readonly isRewritten?: boolean;
  /** Whether a trigger may send a new row to another table, where the statement does not count it. */
  readonly mayDivert?: boolean;
  /** Whether the database lets rows be added but not read, not even by `RETURNING`. */
  readonly isBlind?: boolean;
  readonly version?: VersionColumn;
  readonly referrers?: () => readonly Referrer[];
}

interface MemberBase {
  readonly name: string;
  readonly description: string;
  readonly read: MemberRule;
  /** The literal `false` leaves the member out of every input. */
  readonly write: MemberRule;
  /** Set on a hidden member that inputs take all the same. */
  readonly writeOnly?: boolean;
  /** Set where the database lets only one kind of write set it. */
  readonly onlyIn?: 'create' | 'update';
}

export interface Column {
  readonly kind: 'column';
  readonly name: string;
  /**
   * How far the stored values can be trusted to be in the type's usual form.
   * - `uniform`: every value is, so an index on the column serves filters and orders. On SQLite that is epoch
   *   milliseconds for a datetime and `YYYY-MM-DD` for a date.
   * - `mixed`: values are converted as they are read. SQLite dates may have any spelling, numbers among them
   *   being epoch milliseconds; a string may be of any storage class or, on PostgreSQL, any type with a text
   *   form; a PostgreSQL datetime has no zone and is taken as UTC; a PostgreSQL float has single precision.
   * - `seconds`: as `mixed`, but numbers in a SQLite date column are epoch seconds.
   */
  readonly storage: 'uniform' | 'mixed' | 'seconds';
}

export type FieldSource =
  | Column
  /** SQL from the entity's definition, given the unquoted alias of its table. */
  | { readonly kind: 'formula'; readonly sql: (alias: string) => string }
  /** An OData expression over the row. It sees all rows and members, whoever the caller is. */
  | { readonly kind: 'computed'; readonly expression: string };

/** Where and how a field's value is written. */
export interface Destination {
  readonly column: string;
  /** Puts a value into the form that the column keeps, where that is not its type's usual one. */
  readonly encode?: (value: unknown) => unknown;
  /** SQL for the value that the column has by default. */
  readonly defaultSql?: string;
}

export interface Field extends MemberBase {
  readonly kind: 'field';
  readonly type: ScalarType;
  readonly nullable: boolean;
  readonly source: FieldSource;
  /** Absent where the database or the ORM computes the value, so that not even trusted code can set it. */
  readonly destination?: Destination;
  /** Whether a create may leave it out although it is not nullable. */
  readonly hasDefault: boolean;
  /** Gives its value in a create that leaves it out. It applies even if the field is hidden or not writable. */
  readonly defaultValue?: (user: unknown) => unknown;
  /** The entity's property. For a foreign key such as `companyId`, that is the relation's: `company`. */
  readonly property?: string;
}

/** A value object whose fields are columns of its owner's table. */
export interface Embedded extends MemberBase {
  readonly kind: 'embedded';
  readonly shape: Shape;
  /** If so, it is null when all its fields are. */
  readonly nullable: boolean;
  readonly property?: string;
}

/** How rows of a relation's two ends are matched. Lists of columns pair up by position. */
export type Link =
  | {
      readonly kind: 'direct';
      /** Whether the foreign key is on this side. */
      readonly owning: boolean;
      readonly from: readonly Field[];
      readonly to: readonly Field[];
      /** On the owning side: when the database refuses a link to a missing row, if it is sure to. */
      readonly checked?: 'at once' | 'at commit';
      /** On the owning side: whether deleting the target deletes the row or clears its link. */
      readonly yields?: boolean;
    }
  | {
      readonly kind: 'pivot';
      readonly table: Table;
      readonly from: readonly Field[];
      readonly fromColumns: readonly string[];
      readonly to: readonly Field[];
      readonly toColumns: readonly string[];
    }
  /** Two relations in a row, the second of them direct. It cannot be written. */
  | { readonly kind: 'through'; readonly first: Relation; readonly second: Relation };

export interface Relation extends MemberBase {
  readonly kind: 'relation';
  readonly target: Resource;
  /** A to-one relation always has a direct link. */
  readonly many: boolean;
  /** Whether a stored row can lack a target. See {@link mayBeMissing} for what callers see. */
  readonly nullable: boolean;
  readonly link: Link;
  /** The name of the relation that leads back, if the target exposes one. */
  readonly inverse?: string;
  /** Gives the key of the row to link in a create that links none. */
  readonly defaultLink?: (user: unknown, em: EntityManager) => Key | null | Promise<Key | null>;
  readonly property?: string;
}

/** Whether a to-one relation can read as null: a row that the caller may not see is a missing one. */
export function mayBeMissing(relation: Relation): boolean {
  return relation.nullable || relation.target.rules.read !== true || relation.target.scope !== undefined;
}

export function allows(rule: MemberRule, user: unknown): boolean {
  // Only `true` allows: an async rule's promise, or any other accident, must not.
  return (typeof rule === 'function' ? (rule(user) as unknown) : rule) === true;
}

export function fieldsOf(shape: Shape): Field[] {
  return [...shape.members.values()].filter((member) => member.kind === 'field');
}

export function relationsOf(shape: Shape): Relation[] {
  return [...shape.members.values()].filter((member) => member.kind === 'relation');
}

const inputMembers = new WeakMap<Shape, ReadonlyMap<string, Member>>();

/** The members that an input may name: the exposed ones, and those that are write-only. */
export function inputMembersOf(shape: Shape | Resource): ReadonlyMap<string, Member> {
  if (!('hiddenMembers' in shape)) return shape.members;
  let members = inputMembers.get(shape);
  if (!members) {
    const writeOnly = [...shape.hiddenMembers].filter(([, member]) => member.writeOnly);
    inputMembers.set(shape, (members = new Map([...shape.members, ...writeOnly])));
  }
  return members;
}

/** A part of the model while it is being built. */
export type Draft<Part> = { -readonly [Name in keyof Part]: Part[Name] };

/** The rule that allows what both rules allow. */
export function both(a: MemberRule, b: MemberRule): MemberRule {
  if (a === true || b === false || a === b) return b;
  if (b === true || a === false) return a;
  return (user) => allows(a, user) && allows(b, user);
}
