import { IsEmail, Min, ValidateNested } from 'class-validator';
import { GraphQLScalarType } from 'graphql';
import {
  Arg,
  Args,
  ArgsType,
  Authorized,
  createUnionType,
  Ctx,
  Field,
  InputType,
  Int,
  Mutation,
  ObjectType,
  Query,
  registerEnumType,
  Resolver,
  UseMiddleware,
} from 'type-graphql';
import { ApiError, BoundTo, inputOf, Prepared, scalars } from '../../src';
import { Session } from '../../src/engine/session';
import { transact } from '../../src/write/transaction';
import { ann, boss, Item, openShop, Secret, Shelf, Size } from './shop';

enum Speed {
  SLOW = 10,
  FAST = 20,
}
registerEnumType(Speed, { name: 'Speed' });
registerEnumType(Size, { name: 'ItemSize' });

const Point = new GraphQLScalarType({
  name: 'Point',
  parseValue: (text) => (text as string).split(',').map(Number),
  serialize: (point) => (point as number[]).join(';'),
});

@InputType()
class Line {
  @Min(1)
  @Field(() => Int, { defaultValue: 1 })
  quantity: number;
}

@InputType()
class Order {
  @IsEmail()
  @Field(() => String)
  email: string;

  @ValidateNested()
  @Field(() => [Line])
  lines: Line[];
}

@ArgsType()
class Delivery {
  @Min(0)
  @Field(() => Int)
  days: number;
}

@ObjectType()
class Echo {
  @Field(() => Date)
  at: Date;

  @Field(() => scalars.Decimal)
  price: string;

  @Field(() => [Speed])
  speeds: Speed[];

  @Field(() => Point)
  point: number[];

  @Field(() => String)
  get seen(): string {
    return JSON.stringify([this.at.getTime(), this.price, this.speeds, this.point]);
  }

  @Authorized('boss')
  @Field(() => String, { nullable: true })
  margin = 'wide';
}

@ObjectType()
class Nothing {
  @Field(() => String)
  why = 'none';
}

const Either = createUnionType({ name: 'Either', types: () => [Echo, Nothing] });
const events = [];

async function noteAttempt({ fail }, context) {
  events.push(`prepared, in a transaction: ${context.em.isInTransaction()}`);
  await context.trusted.create(Secret, { text: `attempt ${fail}` });
  return 'handed over';
}

@Resolver()
class ShopResolver {
  constructor(private readonly greeting = 'default') {}

  @Query(() => Echo)
  echo(
    @Arg('at', () => Date) at,
    @Arg('price', () => scalars.Decimal) price,
    @Arg('speeds', () => [Speed], { defaultValue: [Speed.FAST] }) speeds,
    @Arg('point', () => Point) point,
  ) {
    return Object.assign(new Echo(), { at, price, speeds, point });
  }

  @Query(() => Size)
  sameSize(@Arg('size', () => Size) size) {
    return size;
  }

  @Query(() => Either)
  either() {
    return new Nothing();
  }

  @UseMiddleware(async ({ info }, next) => `${info.fieldName}: ${await next()}`)
  @Query(() => String)
  greet() {
    return this.greeting;
  }

  @Query(() => String)
  shelves() {
    return 'replaced';
  }

  @Mutation(() => Int)
  order(@Arg('order', () => Order) order, @Args(() => Delivery) _delivery) {
    return order instanceof Order && order.lines[0] instanceof Line ? order.lines[0].quantity : -1;
  }

  @BoundTo(() => Shelf, 'shelfId')
  @Mutation(() => Item)
  createItem(@Arg('shelfId', () => Int) shelfId, @Arg('input', () => inputOf(Item)) input, @Ctx() context) {
    return context.create(Item, { ...input, shelfId }, { path: ['input'] });
  }

  @Authorized('boss', 'owner')
  @Mutation(() => String)
  async attempt(@Arg('fail', () => Boolean) fail, @Prepared(noteAttempt) note, @Ctx() { em }) {
    events.push(`resolved, in a transaction: ${em.isInTransaction()}`);
    await em.insert(Secret, { text: `resolved ${fail}` });
    if (fail) throw new ApiError('CONFLICT', 'No.');
    return note;
  }
}

let shop;
let api;
beforeAll(async () => {
  shop = await openShop();
  api = await shop.serve([ShopResolver]);
});
afterAll(() => shop.close());

const operation = (name) => api.operations.find((each) => each.name === name);
const invoke = async (name, args, user = null) =>
  (await operation(name).prepare(new Session(api.engine, user), args))();
const pathsOf = ({ issues }) => issues.map(({ path }) => path.join('.')).sort();

describe('scalars and enums', () => {
  const args = { at: '1970-01-01T02:00:01+02:00', price: '0.10', point: '1,2' };
  const echoed = {
    ...{ at: '1970-01-01T00:00:01.000Z', price: '0.10', speeds: ['FAST'], point: '1;2' },
    seen: '[1000,"0.10",[20],[1,2]]',
  };

  it('reach a resolver as TypeGraphQL gives them, from literals, variables and other protocols', async () => {
    const selection = '{ at price speeds point seen }';
    const literals = `{ echo(at: "${args.at}", price: 0.10, point: "1,2", speeds: [FAST]) ${selection} }`;
    const variables = `query ($at: DateTime!, $price: Decimal!, $point: Point!) { echo(at: $at, price: $price, point: $point) ${selection} }`;
    expect(await api.data(literals)).toEqual({ echo: echoed });
    expect(await api.data(variables, args)).toEqual({ echo: echoed });
    expect(await invoke('echo', args)).toEqual(echoed);
    expect(await invoke('echo', args, boss)).toEqual({ ...echoed, margin: 'wide' });
  });

  it('are the same types that generated fields use', async () => {
    const query =
      'query ($size: ItemSize!) { sameSize(size: $size) items(filter: { size: { eq: $size } }) { totalCount } }';
    expect(await api.data(query, { size: 'LARGE' }, ann)).toEqual({
      sameSize: 'LARGE',
      items: { totalCount: 0 },
    });
    expect(api.schema.getType('DateTimeISO')).toBeUndefined();
  });

  it('are described to other protocols', () => {
    expect(operation('echo').parameters).toMatchObject([
      { name: 'at', type: { type: { kind: 'datetime' } } },
      { name: 'price', type: { type: { kind: 'decimal' } } },
      { name: 'speeds', optional: true, type: { item: { type: { type: { enum: { name: 'Speed' } } } } } },
      { name: 'point', optional: false, type: { type: { kind: 'json' } } },
    ]);
  });
});

describe('inputs', () => {
  const ORDER = 'mutation ($order: Order!, $days: Int!) { order(order: $order, days: $days) }';

  it('are instances of their classes, with defaults', async () => {
    expect(await api.data(ORDER, { order: { email: 'a@example.com', lines: [{}] }, days: 0 })).toEqual({
      order: 1,
    });
  });

  it('are refused with every issue of every argument, alike in both protocols', async () => {
    const args = { order: { email: 'x', lines: [{}, { quantity: 0 }] }, days: -1 };
    const error = await api.error(ORDER, args);
    expect([error.code, ...pathsOf(error)]).toEqual([
      'BAD_USER_INPUT',
      'days',
      'order.email',
      'order.lines.1.quantity',
    ]);
    await expect(invoke('order', args)).rejects.toMatchObject({ extensions: { issues: error.issues } });
  });

  it('are type-checked for protocols that have not done so', async () => {
    const { extensions } = await invoke('order', { order: { email: 5, lines: [] }, extra: 1 }).catch(
      (error) => error,
    );
    expect(pathsOf(extensions)).toEqual(['days', 'extra', 'order.email']);
  });

  it("can be generated ones, which keep the entity's validation", async () => {
    const CREATE =
      'mutation ($input: ItemCreateInput!) { createItem(shelfId: 2, input: $input) { shelfId ownerId } }';
    expect(await api.data(CREATE, { input: { name: 'ok' } }, ann)).toEqual({
      createItem: { shelfId: 2, ownerId: 1 },
    });
    expect(pathsOf(await api.error(CREATE, { input: { name: 'x' } }, ann))).toEqual(['input.name']);
    expect(await invoke('createItem', { shelfId: 1, input: { name: 'ok' } }, ann)).toEqual({
      id: expect.any(Number),
    });
    expect(operation('createItem')).toMatchObject({
      kind: 'action',
      binding: { resource: { name: 'Shelf' }, parameter: 'shelfId' },
    });
  });
});

describe('prepared work', () => {
  const texts = async () => (await shop.orm.em.fork().findAll(Secret)).map(({ text }) => text).slice(1);
  beforeEach(async () => {
    events.length = 0;
    await shop.orm.em.fork().nativeDelete(Secret, { id: { $gt: 1 } });
  });

  it('is all done before the transaction opens, and outlasts a rollback', async () => {
    expect(
      (await api.error('mutation { a: attempt(fail: false) b: attempt(fail: true) }', {}, boss)).code,
    ).toBe('CONFLICT');
    expect(events).toEqual([
      ...Array(2).fill('prepared, in a transaction: false'),
      ...Array(2).fill('resolved, in a transaction: true'),
    ]);
    expect(await texts()).toEqual(['attempt false', 'attempt true']);
  });

  it('is handed to the resolver in both protocols', async () => {
    expect(await api.data('mutation { attempt(fail: false) }', {}, boss)).toEqual({ attempt: 'handed over' });
    expect(await invoke('attempt', { fail: false }, boss)).toBe('handed over');
    await expect(invoke('attempt', { fail: true }, boss)).rejects.toThrow('No.');
    expect(await texts()).not.toContain('resolved true');
  });

  it('is not done for a caller without one of the roles', async () => {
    expect((await api.error('mutation { attempt(fail: false) }')).code).toBe('UNAUTHENTICATED');
    expect((await api.error('mutation { attempt(fail: false) }', {}, { id: 1 })).code).toBe('FORBIDDEN');
    await expect(invoke('attempt', { fail: false }, ann)).rejects.toMatchObject({ code: 'FORBIDDEN' });
    expect(events).toEqual([]);
  });

  it('is refused inside a transaction, where it could be undone', async () => {
    const session = new Session(api.engine, boss);
    const late = transact(session, () => operation('attempt').prepare(session, { fail: false }));
    await expect(late).rejects.toThrow('cannot start inside an open transaction');
  });
});

it('runs middleware, on an instance from the container', async () => {
  expect(await invoke('greet', {})).toBe('greet: default');
  const injected = await shop.serve([ShopResolver], { container: { get: (Class) => new Class('injected') } });
  expect(await injected.data('{ greet }')).toEqual({ greet: 'greet: injected' });
});

it('lets a query replace the generated one of its name', async () => {
  expect(await api.data('{ shelves }')).toEqual({ shelves: 'replaced' });
});

it('serves a union in GraphQL only', async () => {
  expect(await api.data('{ either { ... on Nothing { why } } }')).toEqual({ either: { why: 'none' } });
  expect(operation('either')).toBeUndefined();
});
