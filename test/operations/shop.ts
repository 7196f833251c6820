import { Collection, Entity, Enum, ManyToOne, OneToMany, PrimaryKey, Property } from '@mikro-orm/core';
import { MinLength } from 'class-validator';
import { Field, ObjectType } from 'type-graphql';
import { resource } from '../../src';
import { buildModel } from '../../src/model/build-model';
import { openOrm } from '../../src/orm/open';
import { openModelApi } from '../support/api';
import { createTestDatabase } from '../support/database';

export enum Size {
  SMALL = 'SMALL',
  LARGE = 'LARGE',
}

@ObjectType()
class Base {
  @Field(() => String)
  inherited = 'leaked';
}

/** It has TypeGraphQL decorators of its own, as an entity of an existing app may. */
@ObjectType()
@Entity()
export class Shelf extends Base {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Field(() => String)
  @Property({ type: 'string' })
  name!: string;

  @Field(() => String)
  @Property({ type: 'string', hidden: true })
  code!: string;

  @Field(() => String, { description: 'Declared on the entity.' })
  label?: string;

  @OneToMany({ entity: () => Item, mappedBy: 'shelf' })
  items = new Collection<Item>(this);
}

@Entity()
export class Item {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @MinLength(2)
  @Property({ type: 'string' })
  name!: string;

  @Property({ type: 'integer' })
  ownerId!: number;

  @Property({ type: 'integer', default: 0 })
  cost!: number;

  @Enum({ items: () => Size, default: Size.SMALL })
  size!: Size;

  @Property({ type: 'datetime', onCreate: (item) => item.madeAt ?? new Date(0) })
  madeAt!: Date;

  @ManyToOne({ entity: () => Shelf })
  shelf!: Shelf;
}

/** Its key is a relation and a number. */
@Entity()
export class Slot {
  @ManyToOne({ entity: () => Shelf, primary: true })
  shelf!: Shelf;

  @PrimaryKey({ type: 'integer' })
  position!: number;
}

@ObjectType()
@Entity()
export class Secret {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Field(() => String)
  @Property({ type: 'string' })
  text!: string;
}

export const ann = { id: 1, roles: [] };
export const boss = { id: 2, roles: ['boss'] };

const own = (user) => user !== null && { ownerId: { eq: user.id } };
const resources = [
  resource(Shelf, { access: { read: true } }),
  resource(Slot, { access: { read: true } }),
  resource(Item, {
    access: { read: own, write: own },
    fields: {
      ownerId: { write: false, default: (user) => user?.id },
      cost: { read: (user) => user?.roles.includes('boss') ?? false },
    },
  }),
];

/** Two shelves and 40 items, of which Ann owns those with odd ids. */
export async function openShop() {
  const database = await createTestDatabase();
  const orm = await openOrm(database.location, { entities: [Shelf, Item, Slot, Secret] });
  await orm.schema.createSchema();
  const em = orm.em.fork();
  await em.insertMany(
    Shelf,
    ['A', 'B'].map((name) => ({ name, code: `code-${name}` })),
  );
  const items = Array.from({ length: 40 }, (_, index) => ({
    ...{ name: `item ${index + 1}`, ownerId: 1 + (index % 2), shelf: index < 10 ? 1 : 2 },
    ...{ cost: index + 1, madeAt: new Date(Date.UTC(2024, 0, 1 + index)) },
  }));
  await em.insertMany(Item, items);
  await em.insert(Slot, { shelf: 2, position: 7 });
  await em.insert(Secret, { text: 'hush' });
  const apis = [];
  return {
    orm,
    async serve(resolvers, options = {}) {
      apis.push(await openModelApi(buildModel(orm, resources), { orm, resolvers, ...options }));
      return apis.at(-1);
    },
    async close() {
      for (const api of apis) await api.close();
      await orm.close(true);
      await database.drop();
    },
  };
}
