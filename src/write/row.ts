import type { DirectRelation } from '../model/foreign-keys';
import type { Embedded, Field, Key, Relation, Resource } from '../model/model';
import type { Path } from './issues';
import type { Entity } from './orm-values';

/** In the place of a value: whatever a new row would have. */
export const RESET = Symbol('reset');

/** Each field's value in the engine's form, and for an embedded value its own `Values` or null. */
export type Values = Map<Field | Embedded, unknown>;

/** The changes to a relation whose links are kept outside the row's own table. */
export interface Links {
  readonly relation: Relation;
  readonly owner: InputRow;
  readonly path: Path;
  /** New and existing rows to link. */
  readonly added: readonly InputRow[];
  removed: readonly InputRow[];
  /** Whether links to all other rows that the caller can see are removed. */
  readonly exclusive: boolean;
}

/** A row that an input creates, changes or merely links to (`read`). */
export class InputRow {
  readonly values: Values = new Map();
  /** The rows that its foreign keys take their values from. */
  readonly parents = new Map<DirectRelation, InputRow>();
  readonly links: Links[] = [];
  /** Foreign key fields whose values are known only once another row is saved. */
  readonly pending = new Set<Field>();
  /** Relations whose foreign keys the caller has set, and whose targets are yet to be found. */
  readonly unchecked = new Set<DirectRelation>();
  entity: Entity | undefined;
  /** The version that it was loaded with. */
  version: unknown;
  /** Whether one of its links has changed. */
  isRelinked = false;

  /** @param key For a new row, it is set when the row is saved. */
  constructor(
    readonly resource: Resource,
    readonly operation: 'create' | 'update' | 'read',
    readonly path: Path,
    public key: Key = {},
  ) {}
}

/** The rows with all that are nested in them. */
export function withNested(rows: readonly InputRow[], all: InputRow[] = []): InputRow[] {
  for (const row of rows) {
    all.push(row);
    withNested([...row.parents.values()], all);
    for (const { added, removed } of row.links) withNested([...added, ...removed], all);
  }
  return all;
}
