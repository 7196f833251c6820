import type { EventEmitter } from 'node:events';
import {
  ChangeSetType,
  helper,
  type ChangeSet,
  type EntityManager,
  type EventSubscriber,
} from '@mikro-orm/core';
import { isRelation } from '../../model/entity-draft';
import { columnOf } from '../../model/foreign-keys';
import type { Field } from '../../model/model';
import { hideValues } from '../../orm/hide-values';
import { fromStored, storedIn, type Entity } from '../entities/orm-values';
import type { Path } from '../issues';
import type { InputRow } from '../parse/row';

/** A row that was sent to the database, by either way of storing. */
export interface Change {
  readonly table: string;
  readonly operation: InputRow['operation'];
  /** Where in the caller's input it comes from. */
  readonly path: Path;
  /** Whether this change gives the field a value. */
  sets(field: Field): boolean;
  /** What a key or a foreign key holds, in the engine's form. */
  valueOf(field: Field): unknown;
}

/** Only a deferred constraint can be about any but the latest, and memory must not grow with the transaction. */
const MOST_CHANGES = 20_000;

function changeOfRow(row: InputRow): Change {
  const given = ({ name }: Field): unknown => [...row.values].find(([member]) => member.name === name)?.[1];
  return {
    table: row.resource.table.name,
    operation: row.operation,
    path: row.path,
    sets: (field) => given(field) != null,
    valueOf: (field) => given(field) ?? row.key[field.name] ?? row.found?.values?.[field.name] ?? null,
  };
}

function changeOfEntity({ meta, type, entity, payload }: ChangeSet<Entity>, path: Path = []): Change {
  const kept = meta.props.filter((property) => property.primary === true || isRelation(property));
  const keys = (data: object | undefined): Entity =>
    Object.fromEntries(
      kept.flatMap(({ name }) => (data && name in data ? [[name, (data as Entity)[name]]] : [])),
    );
  const after = keys(payload);
  const whole = { ...keys(helper(entity).__originalEntityData), ...after };
  const isDeletion = type === ChangeSetType.DELETE || type === ChangeSetType.DELETE_EARLY;
  return {
    table: meta.root.tableName,
    operation: isDeletion ? 'delete' : type === ChangeSetType.CREATE ? 'create' : 'update',
    path,
    sets: (field) => storedIn(meta, after, columnOf(field)) != null,
    valueOf: (field) => fromStored(field, storedIn(meta, whole, columnOf(field))),
  };
}

const journals = new WeakMap<object, Journal>();

/** Notes the flushes of every entity manager in a transaction, an action's own among them. */
export const recorder: EventSubscriber = {
  onFlush({ em, uow }) {
    const journal = journals.get(em.getTransactionContext<object>() as object);
    const changes = uow.getChangeSets() as ChangeSet<Entity>[];
    journal?.add(changes.map((change) => changeOfEntity(change, journal.paths.get(change.entity))));
  },
};

/** What has happened in one transaction. Databases say too little about a refusal to explain it without this. */
export class Journal {
  /** What was sent together, oldest first. */
  readonly flights: Change[][] = [];
  /** Where in the caller's input each entity comes from. */
  readonly paths = new WeakMap<object, Path>();
  hadFailedStatement = false;
  private changeCount = 0;
  private failure: { readonly error: unknown } | undefined;

  /** The journal of the transaction that `em` is in. */
  static of(em: EntityManager): Journal {
    const transaction = em.getTransactionContext<EventEmitter>() as EventEmitter;
    const known = journals.get(transaction);
    if (known) return known;
    const journal = new Journal();
    journals.set(transaction, journal);
    transaction.on('query-error', (error: Error, query: { sql: string }) => {
      journal.hadFailedStatement = true;
      // An app's own driver does not do this.
      hideValues(error, query);
    });
    // Registering it again does nothing.
    em.getEventManager().registerSubscriber(recorder);
    return journal;
  }

  add(changes: Change[]): void {
    if (changes.length === 0) return;
    while (this.changeCount > MOST_CHANGES) this.changeCount -= this.flights.shift()?.length ?? 0;
    this.flights.push(changes);
    this.changeCount += changes.length;
  }

  addRows(rows: readonly InputRow[]): void {
    this.add(rows.map(changeOfRow));
  }

  /** Keeps the first failure, and gives `error` back. */
  fail(error: unknown): unknown {
    this.failure ??= { error };
    return error;
  }

  throwIfFailed(): void {
    if (this.failure) throw this.failure.error;
  }
}
