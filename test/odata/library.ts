import {
  Collection,
  Embeddable,
  Embedded,
  Entity,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  Property,
} from '@mikro-orm/core';
import { MinLength } from 'class-validator';
import { resource, type Limits } from '../../src';
import { buildModel } from '../../src/model/build-model';
import { openApp } from '../model/fixture';
import { openModelApi } from '../support/api';
import { Client, type Reply, type Sending } from './client';

@Embeddable()
class Size {
  @Property({ type: 'integer', nullable: true }) width?: number;
  @Property({ type: 'integer', nullable: true }) height?: number;
}

@Entity()
class Shelf {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @Property({ type: 'string' }) name!: string;
  @Property({ type: 'string', nullable: true }) room?: string;
  @Property({ type: 'integer', version: true }) version!: number;
  @OneToMany({ entity: () => Book, mappedBy: 'shelf' }) books = new Collection<Book>(this);
  @OneToOne({ entity: () => Lock, mappedBy: 'shelf' }) lock?: unknown;
}

@Entity()
class Lock {
  @OneToOne({ entity: () => Shelf, primary: true }) shelf!: Shelf;
  @Property({ type: 'string', nullable: true }) make?: string;
  @MinLength(4)
  @Property({ type: 'string' })
  secret!: string;
}

@Entity()
class Label {
  @PrimaryKey({ type: 'string' }) code!: string;
  @Property({ type: 'string', nullable: true }) colour?: string;
}

@Entity()
class Book {
  @PrimaryKey({ type: 'integer' }) id!: number;
  @MinLength(1)
  @Property({ type: 'string' })
  title!: string;
  @Property({ type: 'string' }) owner!: string;
  @Property({ type: 'decimal', precision: 6, scale: 2, nullable: true }) price?: string;
  @Property({ type: 'json', nullable: true }) notes?: unknown;
  @Embedded({ entity: () => Size, nullable: true }) size?: Size;
  @Property({ type: 'integer', version: true }) version!: number;
  @ManyToOne({ entity: () => Shelf, nullable: true }) shelf?: Shelf;
  @ManyToMany({ entity: () => Label }) labels = new Collection<Label>(this);
  @OneToMany({ entity: () => Chapter, mappedBy: 'book' }) chapters = new Collection<Chapter>(this);
}

@Entity()
class Chapter {
  @ManyToOne({ entity: () => Book, primary: true }) book!: Book;
  @PrimaryKey({ type: 'integer' }) number!: number;
  @Property({ type: 'string' }) heading!: string;
}

interface Reader {
  readonly id: string;
}

export const [KEEPER, ANN, BO] = [{ id: 'keeper' }, { id: 'ann' }, { id: 'bo' }];
const isKeeper = (user: Reader | null): boolean => user?.id === KEEPER.id;

/** Only the keeper changes labels and prices, and sees the books that are titled Hidden. Others change their own. */
const resources = [
  resource<Shelf, Reader>(Shelf, { access: { read: true, write: (user) => user !== null } }),
  resource<Lock, Reader>(Lock, {
    access: { read: true, write: (user) => user !== null },
    fields: { secret: { read: false, write: isKeeper } },
  }),
  resource<Label, Reader>(Label, { access: { read: true, write: isKeeper } }),
  resource<Book, Reader>(Book, {
    access: {
      read: (user) => isKeeper(user) || { title: { ne: 'Hidden' } },
      write: (user) => user !== null && (isKeeper(user) || { owner: { eq: user.id } }),
    },
    fields: { price: { write: isKeeper }, owner: { write: isKeeper, default: (user) => user?.id } },
  }),
  resource<Chapter, Reader>(Chapter, { access: { read: true, write: true } }),
];

/** Shelves of books, with a relation of each kind. With `hooked`, they are stored through the unit of work. */
export async function openLibrary(hooked = false, limits?: Partial<Limits>) {
  const { orm, close } = await openApp({ entities: [Shelf, Lock, Label, Book, Chapter, Size] });
  if (hooked) orm.em.getEventManager().registerSubscriber({ beforeUpdate: () => undefined });
  const api = await openModelApi(buildModel(orm, resources), { orm, limits });
  const odata = new Client(api);
  const send = (method: string, url: string, body?: unknown, more: Sending = {}): Promise<Reply> =>
    odata.send(method, url, { user: KEEPER, body, headers: { 'odata-version': '4.01' }, ...more });
  return {
    orm,
    send,
    read: (url: string, user: Reader = KEEPER) => odata.json(url, { user }),
    /** The new entity, with what was nested in it. */
    async create(url: string, body: object) {
      const { status, text, json } = await send('POST', url, body);
      if (status !== 201) throw new Error(text);
      return json as typeof json & { id: number; books?: { id: number }[] };
    },
    close: () => api.close().then(close),
  };
}

export type Library = Awaited<ReturnType<typeof openLibrary>>;
