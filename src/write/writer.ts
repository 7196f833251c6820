import type { EntityManager } from '@mikro-orm/core';
import type { Session } from '../engine/session';
import { ApiError, badInput } from '../errors';
import type { FilterObject, Key, Resource } from '../model/model';
import { inWords } from '../model/names';
import { checkNothingIsEmpty } from '../query/bind-filter';
import { inBatches } from './batches';
import { findChangeable, loadEntities, lockRows, readValues } from './find-rows';
import { noSuchRow, refusal, type Path } from './issues';
import { parseKey } from './keys';
import { forkWithin, savedValues, type Entity } from './orm-values';
import { Existing, InputParser } from './parse-input';
import { removeEntities } from './remove';
import { Saver } from './save';
import { flushPending, transact } from './transaction';
import { checkVersion, versionMismatch } from './versions';
import { checkOperation, Write } from './write';

/**
 * Members by name, with values in the engine's forms. An absent member is kept and `null` clears it.
 * - An embedded value takes an object, which is merged into it.
 * - A to-one relation takes an input, which creates its target, or an {@link Existing}.
 * - A to-many relation takes `{ create: inputs, connect: keys, disconnect: keys }`, or `{ set: keys }`,
 *   which also disconnects all other rows that the caller can see.
 */
export type WriteInput = Readonly<Record<string, unknown>>;

export interface WriterOptions {
  /** Turns access rules off and lets hidden members be set. Validation and the resource's scope still hold. */
  readonly trusted?: boolean;
  /** Comes first in the path of each issue. */
  readonly path?: Path;
}

export interface Precondition {
  /** The version that the row must have, or a list of which any will do. Versions may be given as text. */
  readonly ifVersion?: unknown;
}

export interface UpdateOptions extends Precondition {
  /** Resets the fields that the input leaves out, foreign keys excepted, as PUT does. */
  readonly replace?: boolean;
}

export interface DeleteOptions extends Precondition {
  /** Runs once the row is locked and checked, while it can still be read. */
  readonly before?: (key: Key) => Promise<void>;
}

type Change = 'update' | 'delete';

/** Writes one resource for one caller. Each call joins the session's transaction, or runs in its own. */
export class Writer {
  private readonly trusted: boolean;
  private readonly path: Path;

  constructor(
    private readonly session: Session,
    private readonly resource: Resource,
    { trusted = false, path = [] }: WriterOptions = {},
  ) {
    this.trusted = trusted;
    this.path = path;
  }

  async create(input: WriteInput): Promise<Key> {
    const [key] = await this.run('create', (write) => this.insert(write, [input], () => this.path));
    return key as Key;
  }

  /** Gives the keys in the order of the inputs. */
  createMany(inputs: readonly WriteInput[]): Promise<Key[]> {
    return this.run('create', (write) => this.insert(write, inputs, (index) => [...this.path, index]));
  }

  update(key: Key, input: WriteInput, options: UpdateOptions = {}): Promise<Key> {
    return this.run('update', async (write) => {
      const updated = await this.updateIfFound(write, key, input, options);
      if (!updated) throw this.notFound(key);
      return updated;
    });
  }

  /** Updates the row or, if there is none and the caller may choose keys, creates it. */
  upsert(key: Key, input: WriteInput, options: UpdateOptions = {}): Promise<{ key: Key; created: boolean }> {
    const { resource } = this;
    return this.run(undefined, async (write) => {
      const mayCreate =
        resource.key.every((field) => write.mayWrite(field)) && write.verdict(resource, 'create') !== false;
      if (!mayCreate) write.checkOperation(resource, 'update');
      const updated = await this.updateIfFound(write, key, input, options);
      if (updated) return { key: updated, created: false };
      if (!mayCreate) throw this.notFound(key);
      if (options.ifVersion != null) throw versionMismatch(resource, parseKey(resource, key));
      const [created] = await this.insert(write, [{ ...input, ...key }], () => this.path);
      return { key: created as Key, created: true };
    });
  }

  /** Updates the rows that match and that the caller may update, unless they are more than `atMost`. */
  updateMany(filter: FilterObject, input: WriteInput, atMost: number): Promise<Key[]> {
    return this.run('update', async (write) => {
      const parser = new InputParser(write);
      const saver = new Saver(write, parser);
      const keys = await this.lockMatching(write, filter, atMost, 'update');
      const entityAt = await loadEntities(saver.updates, this.resource, keys);
      const rows = keys.map((key) =>
        Object.assign(parser.update(this.resource, key, input, this.path), { entity: entityAt(key) }),
      );
      // What the caller may not write is refused even if no row matches.
      if (rows.length === 0) parser.update(this.resource, {}, input, this.path);
      await saver.save(rows);
      return keys;
    });
  }

  delete(key: Key, { ifVersion, before }: DeleteOptions = {}): Promise<void> {
    return this.run('delete', async (write) => {
      const em = forkWithin(write.em);
      const found = await this.lockOne(write, em, key, 'delete', ifVersion);
      if (!found) throw this.notFound(key);
      await before?.(found.key);
      await removeEntities(write, em, this.resource, [found.key], [found.entity]);
    });
  }

  /** As {@link updateMany}. Gives the keys that the rows had. */
  deleteMany(filter: FilterObject, atMost: number): Promise<Key[]> {
    return this.run('delete', async (write) => {
      const keys = await this.lockMatching(write, filter, atMost, 'delete');
      write.countRows(keys.length);
      // For each entity that it deletes, MikroORM looks through all the others that it holds.
      for (const batch of inBatches(keys)) {
        const em = forkWithin(write.em);
        const entityAt = await loadEntities(em, this.resource, batch);
        // An earlier batch may have taken a row with it, by a cascade.
        await removeEntities(
          write,
          em,
          this.resource,
          batch,
          batch.map(entityAt).filter((entity) => entity !== undefined),
        );
      }
      return keys;
    });
  }

  /** Adds a row to a to-many relation, or makes it the target of a to-one. It is an update of the row at `key`. */
  link(key: Key, relation: string, target: Key, options?: Precondition): Promise<Key> {
    return this.update(
      key,
      { [relation]: this.isMany(relation) ? { connect: [target] } : new Existing(target) },
      options,
    );
  }

  /** Clears a to-one relation, or takes `target` out of a to-many; without one, all that the caller can see. */
  unlink(key: Key, relation: string, target?: Key, options?: Precondition): Promise<Key> {
    const change = target ? { disconnect: [target] } : { set: [] };
    return this.update(key, { [relation]: this.isMany(relation) ? change : null }, options);
  }

  private isMany(name: string): boolean {
    const member = this.resource.members.get(name) ?? this.resource.hiddenMembers.get(name);
    return member?.kind === 'relation' && member.many;
  }

  private notFound(key: Key): ApiError {
    return new ApiError('NOT_FOUND', noSuchRow(this.resource, parseKey(this.resource, key)));
  }

  private async run<T>(
    operation: Change | 'create' | undefined,
    work: (write: Write) => Promise<T>,
  ): Promise<T> {
    const { session, resource, trusted } = this;
    // Before the transaction, so that a caller with no rights never holds the write lock.
    if (operation && !trusted) checkOperation(session, resource, operation);
    return transact(session, async (em) => {
      // An action may have entities that this write is about to refer to.
      await flushPending(em);
      return work(new Write(session, em, trusted));
    });
  }

  private async insert(
    write: Write,
    inputs: readonly WriteInput[],
    pathAt: (index: number) => Path,
  ): Promise<Key[]> {
    const parser = new InputParser(write);
    const rows = inputs.map((input, index) => parser.create(this.resource, input, pathAt(index)));
    await new Saver(write, parser).save(rows);
    return rows.map(({ key }) => key);
  }

  private async updateIfFound(
    write: Write,
    key: Key,
    input: WriteInput,
    options: UpdateOptions,
  ): Promise<Key | undefined> {
    const parser = new InputParser(write);
    const saver = new Saver(write, parser);
    const found = await this.lockOne(write, saver.updates, key, 'update', options.ifVersion);
    if (!found) return undefined;
    const row = parser.update(this.resource, found.key, input, this.path, options.replace);
    row.entity = found.entity;
    await saver.save([row]);
    return found.key;
  }

  private async lockOne(
    write: Write,
    em: EntityManager,
    given: Key,
    operation: Change,
    ifVersion: unknown,
  ): Promise<{ key: Key; entity: Entity } | undefined> {
    const { resource } = this;
    const key = parseKey(resource, given);
    await lockRows(write, resource, [key]);
    const isVisible = await findChangeable(write, resource, [key], operation);
    const entity = isVisible(key) ? (await loadEntities(em, resource, [key]))(key) : undefined;
    if (!entity) return undefined;
    checkVersion(resource, key, entity, ifVersion);
    return { key: savedValues(entity, resource.key), entity };
  }

  private async lockMatching(
    write: Write,
    filter: FilterObject,
    atMost: number,
    operation: Change,
  ): Promise<Key[]> {
    const { resource } = this;
    if (!Number.isInteger(atMost) || atMost < 0)
      throw badInput("'atMost' must be a whole number, 0 or more.");
    checkNothingIsEmpty(filter);
    const access = { alsoAllowedTo: operation };
    const top = Math.min(atMost, write.session.engine.limits.writeRows) + 1;
    const keys = await readValues(write, resource, { filter, top }, access);
    if (keys.length > atMost) {
      const problem = `More than ${String(atMost)} ${inWords(resource.pluralName)} match, so none was changed.`;
      throw refusal([{ path: ['atMost'], message: `${problem} Narrow the filter, or raise 'atMost'.` }]);
    }
    if (keys.length === top) write.countRows(top);
    // Another writer may have changed a row between the search and the lock.
    return (await lockRows(write, resource, keys))
      ? readValues(write, resource, { keys, filter }, access)
      : keys;
  }
}
