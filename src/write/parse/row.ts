import type { DirectRelation } from '../../model/foreign-keys';
import type { Embedded, Field, Key, Operation, Relation, Resource } from '../../model/model';
import type { StoredText } from '../../query/write-request';
import type { Path } from '../issues';
import type { Found } from '../keys';

/** In the place of a value: whatever a new row would have. */
export const RESET = Symbol('reset');

/** Each field's value in the engine's form, and for an embedded value its own `Values` or null. */
export type Values = Map<Field | Embedded, unknown>;

/** The changes to a relation whose links are kept outside the row's own table. */
export interface Links {
  readonly relation: Relation;
  readonly owner: InputRow;
  readonly path: Path;
  /** New and existing rows that are to be linked. */
  readonly wanted: readonly InputRow[];
  /** Those of them that are not linked yet. */
  added: readonly InputRow[];
  removed: readonly InputRow[];
  /** Rows that must be linked already. */
  readonly updated: readonly InputRow[];
  readonly deleted: readonly InputRow[];
  /** Whether links to all other rows that the caller can see are removed. */
  readonly exclusive: boolean;
  readonly isDefault: boolean;
}

/** A foreign key that takes its values from another row of the input. */
export interface Inheritance {
  readonly parent: InputRow;
  readonly fields: readonly Field[];
  /** The parent's fields, by position. */
  readonly referenced: readonly Field[];
  /** The server's own `defaultLink`, the row around this one in the input, or a row that this one names. */
  readonly chosenBy: 'default' | 'nesting' | 'input';
}

/** A row that an input creates, changes, deletes or merely links to (`read`). */
export class InputRow {
  /** Rows that get the same change share it. */
  values: Values = new Map();
  /** Amounts to add. Once the row is found, the sums are among its values. */
  increments: ReadonlyMap<Field, string | number> | undefined;
  /** Values that were inherited, exactly as their parent stores them. */
  copied: Map<Field, StoredText> | undefined;
  ifVersion: unknown;
  /** Where the input names it, which for a nested update is not where its values are. */
  namedAt: Path;
  /** The rows that its own to-one relations name. */
  readonly parents = new Map<DirectRelation, InputRow>();
  readonly inheritances: Inheritance[] = [];
  readonly links: Links[] = [];
  /** Foreign key fields whose values are known only once another row is saved. */
  readonly pending = new Set<Field>();
  /** Relations whose foreign keys the caller has set, and whose targets are yet to be found. */
  readonly unchecked = new Set<DirectRelation>();
  /** The row in the database, once it has been found or made. */
  found: Found | undefined;
  /** `blocked` if a policy, a trigger or a rule of the database has kept it from being written. */
  outcome: 'written' | 'blocked' | undefined;
  /** Whether its version goes up even if none of its columns changes, as when a link is changed through it. */
  countsAsChanged = false;

  /** @param key For a new row, it is set when the row is saved. */
  constructor(
    readonly resource: Resource,
    readonly operation: Operation,
    readonly path: Path,
    public key: Key = {},
  ) {
    this.namedAt = path;
  }

  place(found: Found): this {
    this.found = found;
    this.key = found.key;
    return this;
  }
}

export function rowsOf({ wanted, removed, updated, deleted }: Links): InputRow[] {
  return [...wanted, ...removed, ...updated, ...deleted];
}

/** The rows that are nested directly in these. */
export function nestedIn(rows: readonly InputRow[]): InputRow[] {
  return rows.flatMap(({ parents, links }) =>
    parents.size + links.length === 0 ? [] : [...parents.values(), ...links.flatMap(rowsOf)],
  );
}

export function foundOf({ found, resource }: InputRow): Found {
  if (!found) throw new Error(`A row of ${resource.name} is used before it is found or made.`);
  return found;
}
