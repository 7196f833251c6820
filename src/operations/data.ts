import type { Key } from '../model/model';
import { Writer, type WriteInput } from '../write/writer';
import { SessionReads } from './reads';
import { resourceOf, type EntityType } from './resources';
import { transactInTurn } from './transactions';
import type { ChangeOptions, WriteOptions } from './write-types';

/** `Reads` and `Writes` without their types. */
export class SessionData extends SessionReads {
  create(entity: EntityType, input: WriteInput, options?: WriteOptions): Promise<Key> {
    return this.write(entity, options, (writer) => writer.create(input));
  }

  createMany(entity: EntityType, inputs: readonly WriteInput[], options?: WriteOptions): Promise<Key[]> {
    return this.write(entity, options, (writer) => writer.createMany(inputs));
  }

  update(entity: EntityType, key: Key, input: WriteInput, options?: ChangeOptions): Promise<Key> {
    return this.write(entity, options, (writer) =>
      writer.update(key, input, { ifVersion: options?.ifVersion }),
    );
  }

  delete(entity: EntityType, key: Key, options?: ChangeOptions): Promise<void> {
    return this.write(entity, options, (writer) => writer.delete(key, { ifVersion: options?.ifVersion }));
  }

  private write<T>(
    entity: EntityType,
    options: WriteOptions | undefined,
    work: (writer: Writer) => Promise<T>,
  ): Promise<T> {
    const { session, unrestricted: trusted } = this;
    return transactInTurn(session, () =>
      work(new Writer(session, resourceOf(session.engine, entity), { trusted, path: options?.path })),
    );
  }
}
