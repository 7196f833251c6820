import { Entity, PrimaryKey, Property } from '@mikro-orm/core';
import { printSchema } from 'graphql';
import {
  Arg,
  Authorized,
  buildSchemaSync,
  Ctx,
  Field,
  FieldResolver,
  Mutation,
  ObjectType,
  Query,
  Resolver,
} from 'type-graphql';
import { BoundTo, type Context, createDataApi, inputOf, Needs, resource } from '../../src';
import { ConfigurationError } from '../../src/errors';
import { openOrm } from '../../src/orm/open';
import { Client } from '../odata/client';
import { ann, boss, Item, openShop, Secret, Shelf } from './shop';

let shop;
beforeAll(async () => {
  shop = await openShop();
});
afterAll(() => shop.close());

it('lets a resolver be the only way to write, where the resource has no rule for it', async () => {
  @Resolver()
  class OnlyWay {
    @Authorized('boss')
    @Mutation(() => Shelf)
    createShelf(@Ctx() { trusted }: Context) {
      return trusted.create(Shelf, { name: 'New', code: 'new' });
    }
  }
  const api = await shop.serve([OnlyWay]);
  const create = 'mutation { createShelf { name } }';
  expect(await api.data(create, {}, boss)).toEqual({ createShelf: { name: 'New' } });
  expect((await api.error(create, {}, ann)).code).toBe('FORBIDDEN');
  expect(printSchema(api.schema)).not.toMatch(/createShelves|ShelfCreateInput/);
  expect((await new Client(api).send('POST', 'Shelves', { user: boss, body: {} })).status).toBe(405);
});

describe("TypeGraphQL's global metadata", () => {
  @ObjectType()
  class Report {
    @Field(() => String)
    title = 'Sales';
  }

  function resolversNamed(name) {
    @Resolver(() => Report)
    class Reports {
      @Query(() => Report, { name: `${name}Report` })
      report() {
        return new Report();
      }

      @FieldResolver(() => String, { name })
      extra() {
        return name;
      }
    }

    @Resolver(() => Shelf)
    class Shelves {
      @FieldResolver(() => String, { name })
      extra() {
        return name;
      }
    }
    return [Reports, Shelves] as const;
  }

  it("keeps two APIs and the host's own schema apart", async () => {
    const [first, second] = [
      await shop.serve(resolversNamed('first')),
      await shop.serve(resolversNamed('second')),
    ];
    const host = buildSchemaSync({ resolvers: [resolversNamed('hosts')[0]], authChecker: () => true });
    const third = await shop.serve(resolversNamed('third'));
    const schemas = [first.schema, second.schema, host, third.schema];
    expect(
      schemas.map((schema) => [...new Set(printSchema(schema).match(/^ {2}(first|second|hosts|third)/gm))]),
    ).toEqual([['  first'], ['  second'], ['  hosts'], ['  third']]);
    expect(await first.data('{ firstReport { title first } shelf(id: 1) { first } }')).toEqual({
      firstReport: { title: 'Sales', first: 'first' },
      shelf: { first: 'first' },
    });
  });

  it('gives each subclass of a shared base the inherited operations, with its own overrides', async () => {
    @Resolver()
    class Base {
      @Query(() => String)
      who() {
        return this.constructor.name;
      }
    }
    @Resolver()
    class Open extends Base {}
    @Resolver()
    class Guarded extends Base {
      @Authorized()
      @Query(() => String)
      override who() {
        return 'guarded';
      }
    }
    expect((await (await shop.serve([Guarded])).error('{ who }')).code).toBe('UNAUTHENTICATED');
    expect(await (await shop.serve([Open])).data('{ who }')).toEqual({ who: 'Open' });
  });
});

describe('a mistake is reported at start', () => {
  async function refusalOf(...decorators) {
    @Resolver(() => Item)
    class Wrong {
      method() {}
    }
    for (const decorate of decorators) decorate(Wrong.prototype, 'method', 0);
    const error = await shop.serve([Wrong]).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(ConfigurationError);
    return error.message;
  }

  it('for an entity that is not exposed, even one with @ObjectType', async () => {
    expect(await refusalOf(Query(() => Secret))).toContain('only if it is in `resources`');
  });

  it('for an unknown need', async () => {
    expect(
      await refusalOf(
        FieldResolver(() => String),
        Needs('nmae'),
      ),
    ).toContain("needs 'nmae'");
  });

  it('for a binding to no argument', async () => {
    expect(
      await refusalOf(
        Query(() => String),
        BoundTo(() => Item, 'id'),
      ),
    ).toContain('@BoundTo');
  });

  it('for an input that is not generated', async () => {
    expect(
      await refusalOf(
        Query(() => String),
        Arg('input', () => inputOf(Shelf)),
      ),
    ).toContain('inputOf(Shelf)');
  });

  it("for a type with a resource's name", async () => {
    @ObjectType('Item')
    class Twin {
      @Field(() => String)
      name: string;
    }
    expect(await refusalOf(Query(() => Twin))).toContain("'Item' is used twice");
  });

  it('for a class that is no resolver', async () => {
    await expect(shop.serve([Item])).rejects.toThrow('has no @Resolver()');
  });

  it("for @Authorized on an entity's field, which would guard nothing", async () => {
    @ObjectType()
    @Entity()
    class Wage {
      @PrimaryKey({ type: 'integer' })
      id: number;

      @Authorized('boss')
      @Field(() => Number)
      @Property({ type: 'integer' })
      amount: number;
    }
    @Resolver()
    class Wages {}
    const orm = await openOrm(':memory:', { entities: [Wage] });
    const start = (fields) =>
      createDataApi({
        orm,
        resolvers: [Wages],
        resources: [resource(Wage, { access: { read: true }, fields })],
      });
    await expect(start({})).rejects.toThrow('Wage.amount: @Authorized');
    await (await start({ amount: { read: (user) => user !== null } })).close();
    await orm.close();
  });
});

it('does not load TypeGraphQL for an API without resolvers', async () => {
  await jest.isolateModulesAsync(async () => {
    jest.doMock('type-graphql', () => {
      throw new Error('TypeGraphQL was loaded.');
    });
    const { EntitySchema } = await import('@mikro-orm/core');
    const querylane = await import('../../src');
    const Note = new EntitySchema({ name: 'Note', properties: { id: { type: 'integer', primary: true } } });
    const orm = await (await import('../../src/orm/open')).openOrm(':memory:', { entities: [Note] });
    const resources = [querylane.resource(Note, { access: { read: true } })];
    await (await querylane.createDataApi({ orm, resources })).close();
    await expect(querylane.createDataApi({ orm, resources, resolvers: [class {}] })).rejects.toThrow(
      'was loaded',
    );
    await orm.close();
  });
});
