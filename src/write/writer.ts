import type { Session } from '../engine/session';
import type { FilterObject, Key, Operation, Resource } from '../model/model';
import { checkOperations } from './access';
import type { Path } from './issues';
import type { Found } from './keys';
import type { Changes, Mutation, Precondition, Selection, Written } from './mutation';
import { pace } from './pace';
import { Existing, type WriteInput } from './parse/input';
import { writeAtOnce } from './plan/at-once';
import { InSteps } from './plan/in-steps';
import { show } from './show';
import { flushPending, transact } from './transaction';
import { Write } from './write-call';

export interface WriterOptions {
  /** Turns access rules off and lets hidden members be set. Validation and the resource's scope still hold. */
  readonly trusted?: boolean;
  /** Comes first in the path of each issue. */
  readonly path?: Path;
}

export type UpdateOptions = Precondition & Omit<Changes, 'input'>;

/** The rules of which one must allow a mutation for some row. */
export const OPERATIONS: Readonly<Record<Mutation['kind'], readonly Operation[]>> = {
  create: ['create'],
  createMany: ['create'],
  update: ['update'],
  updateMany: ['update'],
  put: ['update', 'create'],
  upsert: ['create', 'update'],
  upsertMany: ['create', 'update'],
  delete: ['delete'],
  deleteMany: ['delete'],
};

/** Writes one resource for one caller. Each call joins the session's transaction, or runs in its own. */
export class Writer {
  private readonly trusted: boolean;
  private readonly path: Path;

  constructor(
    readonly session: Session,
    readonly resource: Resource,
    { trusted = false, path = [] }: WriterOptions = {},
  ) {
    this.trusted = trusted;
    this.path = path;
  }

  /** Carries out a mutation, and reads what `selections` ask of its rows before anything is committed. */
  async apply(mutation: Mutation, selections: readonly Selection[] = []): Promise<Written> {
    const atOnce = selections.length <= 1 ? await this.atOnce(mutation, selections[0]) : undefined;
    return atOnce ?? this.inSteps(mutation, selections);
  }

  /** As {@link apply}, if one flight outside any transaction can do it all. If not, it changes nothing. */
  async atOnce(mutation: Mutation, selection?: Selection): Promise<Written | undefined> {
    const { session, resource, trusted } = this;
    // Before any statement, so that a caller with no rights never holds the write lock.
    if (!trusted) checkOperations(session, resource, OPERATIONS[mutation.kind]);
    await pace();
    if (session.transaction) return undefined;
    const { rowsWritten } = session;
    const written = await writeAtOnce(new Write(session, trusted), resource, mutation, this.path, selection);
    if (written) session.wasRolledBack = false;
    else session.rowsWritten = rowsWritten;
    return written;
  }

  async create(input: WriteInput): Promise<Key> {
    return this.keyOf({ kind: 'create', input });
  }

  /** Gives the keys in the order of the inputs. */
  createMany(inputs: readonly WriteInput[]): Promise<Key[]> {
    return this.keysOf({ kind: 'createMany', inputs });
  }

  update(key: Key, input: WriteInput, options?: UpdateOptions): Promise<Key> {
    return this.keyOf({ kind: 'update', key, input, ...options });
  }

  /** Updates the row or, if there is none and the caller may choose keys, creates it. */
  async upsert(
    key: Key,
    input: WriteInput,
    options?: UpdateOptions,
  ): Promise<{ key: Key; created: boolean }> {
    const { keys, isCreated } = await this.apply({ kind: 'put', key, input, ...options });
    return { key: keys[0] as Key, created: isCreated };
  }

  /** Updates the rows that match and that the caller may update, unless they are more than `atMost`. */
  updateMany(filter: FilterObject, input: WriteInput, atMost: number): Promise<Key[]> {
    return this.keysOf({ kind: 'updateMany', filter, input, atMost });
  }

  async delete(key: Key, precondition?: Precondition): Promise<void> {
    await this.apply({ kind: 'delete', key, ...precondition });
  }

  /** As {@link updateMany}. Gives the keys that the rows had. */
  deleteMany(filter: FilterObject, atMost: number): Promise<Key[]> {
    return this.keysOf({ kind: 'deleteMany', filter, atMost });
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

  private async keysOf(mutation: Mutation): Promise<Key[]> {
    return [...(await this.apply(mutation)).keys];
  }

  private async keyOf(mutation: Mutation): Promise<Key> {
    return (await this.apply(mutation)).keys[0] as Key;
  }

  private inSteps(mutation: Mutation, selections: readonly Selection[]): Promise<Written> {
    const { session, resource, trusted } = this;
    if (!trusted) checkOperations(session, resource, OPERATIONS[mutation.kind]);
    return transact(session, async (em) => {
      // An action may have entities that this write is about to refer to.
      await flushPending(em);
      const shown: string[][] = [];
      const showRows = async (rows: readonly Found[]): Promise<void> => {
        for (const selection of selections) shown.push(await show(session, resource, rows, selection));
      };
      const rows = await new InSteps(new Write(session, trusted), resource, this.path, showRows).run(
        mutation,
      );
      if (mutation.kind !== 'delete') await showRows(rows.flatMap(({ found }) => found ?? []));
      return { keys: rows.map(({ key }) => key), isCreated: rows[0]?.operation === 'create', shown };
    });
  }
}
