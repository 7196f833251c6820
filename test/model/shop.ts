import { randomUUID } from 'node:crypto';
import {
  BigIntType,
  Collection,
  Embeddable,
  Embedded,
  Entity,
  EntitySchema,
  Enum,
  Formula,
  ManyToMany,
  ManyToOne,
  OneToMany,
  OneToOne,
  PrimaryKey,
  Property,
  Type,
} from '@mikro-orm/core';
import type { Orm } from '../../src/orm/open';

export enum Priority {
  Low = 1,
  High = 2,
}

/** Keeps text backwards, as an encrypting type keeps it in a form that only the app can read. */
class Reversed extends Type<string, string> {
  override convertToDatabaseValue(value: string): string {
    return value.split('').reverse().join('');
  }

  override convertToJSValue(value: string): string {
    return this.convertToDatabaseValue(value);
  }
}

@Embeddable()
export class Point {
  @Property({ type: 'double' }) latitude!: number;
}

@Embeddable()
export class Place {
  @Property({ type: 'string' }) city!: string;
  @Property({ type: 'string', hidden: true, nullable: true }) doorCode?: string;
  @Embedded({ entity: () => Point, nullable: true }) point?: Point;
}

@Entity({ comment: 'Someone who buys.' })
export class Buyer {
  @PrimaryKey({ type: 'uuid' }) id: string = randomUUID();
  @Property({ type: 'string', length: 40, fieldName: 'FULL NAME', comment: 'As printed.' }) name!: string;
  @Property({ type: 'string', hidden: true }) passwordHash = 'x';
  @Property({ type: 'boolean' }) isActive = true;
  @Property({ type: 'datetime', onCreate: () => new Date('2021-01-01T10:00:00Z') }) createdAt!: Date;
  @Property({ type: 'integer', version: true }) version!: number;
  @Property({ type: 'string', persist: false }) greeting?: string;
  @Property({ type: 'string[]' }) nicknames: string[] = [];
  @Formula((table) => `upper(${String(table)}."FULL NAME")`, { type: 'string' }) shout!: string;
  @Embedded({ entity: () => Place, nullable: true }) home?: Place;
  @Embedded({ entity: () => Point, array: true }) visits: Point[] = [];
  @OneToOne({ entity: () => Card, mappedBy: 'buyer' }) card?: unknown;
  @OneToMany({ entity: () => Order, mappedBy: 'buyer' }) orders = new Collection<Order>(this);
  @ManyToMany({ entity: () => Product }) wishes = new Collection<Product>(this);
}

@Entity()
export class Card {
  @OneToOne({ entity: () => Buyer, primary: true }) buyer!: Buyer;
  @Property({ type: new BigIntType('string') }) points!: string;
  @Property({ type: new Reversed(), columnType: 'text' }) pin!: string;
}

@Entity()
export class Product {
  @PrimaryKey({ type: 'string' }) code!: string;
  @Property({ type: 'decimal', precision: 8, scale: 2 }) price!: string;
  @Property({ type: 'integer', generated: '(length(code)) stored', nullable: true }) size?: number;
  @Enum({ items: ['in stock', 'gone'], nativeEnumName: 'stock_state' }) state!: string;
  @ManyToMany({ entity: () => Buyer, mappedBy: 'wishes' }) wishers = new Collection<Buyer>(this);
}

@Entity()
export class Order {
  @PrimaryKey({ type: 'string' }) region!: string;
  @PrimaryKey({ type: 'integer' }) number!: number;
  @Enum({ items: () => Priority }) priority!: Priority;
  @ManyToOne({ entity: () => Buyer }) buyer!: Buyer;
  @OneToMany({ entity: () => Line, mappedBy: 'order' }) lines = new Collection<Line>(this);
  @ManyToMany({ entity: () => Product, pivotEntity: () => Line }) products = new Collection<Product>(this);
}

@Entity()
export class Line {
  @ManyToOne({ entity: () => Order, primary: true }) order!: Order;
  @ManyToOne({ entity: () => Product, primary: true }) product!: Product;
  @Property({ type: 'integer', default: 1 }) quantity!: number;
}

@Entity({ discriminatorColumn: 'kind', abstract: true })
export abstract class Payment {
  @PrimaryKey({ type: 'integer' }) id!: number;
}

@Entity()
export class Cash extends Payment {}

@Entity()
export class Transfer extends Payment {
  @Property({ type: 'string' }) iban!: string;
}

@Entity()
export class InstantTransfer extends Transfer {}

export const RegionTotal = new EntitySchema({
  name: 'RegionTotal',
  expression: 'select region, cast(count(*) as integer) as order_count from "order" group by region',
  properties: { region: { type: 'string' }, orderCount: { type: 'integer' } },
});

export const entities = [
  Buyer,
  Card,
  Product,
  Order,
  Line,
  Payment,
  Cash,
  Transfer,
  InstantTransfer,
  RegionTotal,
  Place,
  Point,
];

export const ADA = '00000000-0000-4000-8000-00000000000a';

export async function fill(orm: Orm): Promise<void> {
  const em = orm.em.fork();
  const create = (entity: object, data: object): object => em.create(entity as never, data as never);
  const tea = create(Product, { code: 'tea', price: '2.50', state: 'in stock' });
  const cups = create(Product, { code: 'cups', price: '10', state: 'gone' });
  const home = { city: 'Oslo', doorCode: '1234', point: { latitude: 59.9 } };
  const ada = create(Buyer, {
    id: ADA,
    name: 'Ada',
    nicknames: ['a"1', 'b'],
    home,
    visits: [{ latitude: 1 }],
    wishes: [cups],
  });
  const bo = create(Buyer, { name: 'Bo' });
  create(Card, { buyer: ada, points: '9007199254740993', pin: '123' });
  const north = create(Order, { region: 'N', number: 1, priority: Priority.High, buyer: ada });
  create(Order, { region: 'S', number: 1, priority: Priority.Low, buyer: bo });
  create(Line, { order: north, product: tea, quantity: 3 });
  create(Cash, { id: 1 });
  create(Transfer, { id: 2, iban: 'NO1' });
  create(InstantTransfer, { id: 3, iban: 'NO2' });
  await em.flush();
}
