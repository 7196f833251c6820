import type { Key, Resource } from '../model/model';
import type { Mutation } from '../write/mutation';
import type { WriteInput } from '../write/parse/input';
import { uniqueKeyNamed } from '../write/parse/parse-upsert';
import { transact } from '../write/transaction';
import { Writer } from '../write/writer';
import { SessionReads } from './reads';
import { resourceOf, type EntityType } from './resources';
import { inTurn } from './transactions';
import type { ChangeOptions, WriteOptions } from './write-types';

interface AnyUpdate extends ChangeOptions {
  readonly increment?: WriteInput;
}

interface AnyUpsert extends WriteOptions {
  readonly on: readonly string[];
  readonly update?: WriteInput;
}

/** `Reads` and `Writes` without their types. */
export class SessionData extends SessionReads {
  create(entity: EntityType, input: WriteInput, options?: WriteOptions): Promise<Key> {
    return this.writeOne(entity, options, () => ({ kind: 'create', input }));
  }

  createMany(entity: EntityType, inputs: readonly WriteInput[], options?: WriteOptions): Promise<Key[]> {
    return this.write(entity, options, () => ({ kind: 'createMany', inputs }));
  }

  update(entity: EntityType, key: Key, input: WriteInput, options: AnyUpdate = {}): Promise<Key> {
    const { ifVersion, increment } = options;
    return this.writeOne(entity, options, () => ({ kind: 'update', key, input, ifVersion, increment }));
  }

  upsert(entity: EntityType, input: WriteInput, options: AnyUpsert): Promise<Key> {
    const { on, update } = options;
    return this.writeOne(entity, options, (resource) => ({
      kind: 'upsert',
      input,
      on: uniqueKeyNamed(resource, on),
      update,
    }));
  }

  upsertMany(entity: EntityType, inputs: readonly WriteInput[], options: AnyUpsert): Promise<Key[]> {
    return this.write(entity, options, (resource) => ({
      kind: 'upsertMany',
      inputs,
      on: uniqueKeyNamed(resource, options.on),
    }));
  }

  async delete(entity: EntityType, key: Key, options?: ChangeOptions): Promise<void> {
    await this.write(entity, options, () => ({ kind: 'delete', key, ifVersion: options?.ifVersion }));
  }

  private async writeOne(...parameters: Parameters<SessionData['write']>): Promise<Key> {
    return (await this.write(...parameters))[0] as Key;
  }

  private write(
    entity: EntityType,
    options: WriteOptions | undefined,
    mutationOf: (resource: Resource) => Mutation,
  ): Promise<Key[]> {
    const { session, unrestricted: trusted } = this;
    const apply = async (endTurn?: () => void): Promise<Key[]> => {
      const resource = resourceOf(session.engine, entity);
      const writer = new Writer(session, resource, { trusted, path: options?.path });
      const mutation = mutationOf(resource);
      const { keys } =
        (await writer.atOnce(mutation)) ?? (await transact(session, () => writer.apply(mutation), endTurn));
      return [...keys];
    };
    // Even a refusal that comes before any statement dooms the transaction that it is in.
    return session.transaction ? transact(session, () => apply()) : inTurn(session, apply);
  }
}
