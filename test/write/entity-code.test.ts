import { Entity, PrimaryKey, Property, Type } from '@mikro-orm/core';
import { IsNotEmpty, ValidateBy, ValidateIf } from 'class-validator';
import { resource } from '../../src';
import { OPEN } from './served/entities';
import { protocolsOf } from './served/protocols';
import { useApi, WAYS } from './served/serve';

/** Turns its text round on the way in, and back on the way out. */
class Reversed extends Type<string, string> {
  convertToDatabaseValue = (value) => value && [...value].reverse().join('');
  convertToJSValue = this.convertToDatabaseValue;
  getColumnType = () => 'text';
}

class Shouted extends Type<string, string> {
  convertToDatabaseValueSQL = (value: string) => `upper(${value})`;
  getColumnType = () => 'text';
}

const IsAfter = (other: string) =>
  ValidateBy({
    name: 'isAfter',
    validator: {
      validate: (value, { object }) => value > object[other],
      defaultMessage: () => `$property must be after ${other}`,
    },
  });

let tickets = 0;

@Entity()
class Trip {
  @PrimaryKey({ type: 'integer' })
  id!: number;

  @Property({ type: 'text' })
  name!: string;

  @Property({ type: 'integer' })
  ticket = ++tickets;

  @Property({ type: 'integer' })
  start = 0;

  @IsAfter('start')
  @Property({ type: 'integer' })
  finish = 10;

  @ValidateIf((trip) => trip.name === 'abroad')
  @IsNotEmpty()
  @Property({ type: 'text', nullable: true })
  passport?: string;

  @Property({ type: 'text', onCreate: (trip) => `${trip.name} from ${trip.start}` })
  slug!: string;

  @Property({ type: 'text', nullable: true, onUpdate: (trip) => `${trip.name} to ${trip.finish}` })
  summary?: string;

  @Property({ type: Reversed, nullable: true })
  code = 'start';

  @Property({ type: Shouted, nullable: true })
  motto?: string;
}

const seed = `
  delete from trip;
  insert into trip (id, name, ticket, start, finish, slug, passport, code) values
    (-1, 'home', 0, 5, 8, 's', 'p', 'cba'), (-2, 'abroad', 0, 1, 2, 's', 'p', null)`;

describe.each(WAYS)('the code on %s', (way) => {
  const fields = { code: { asStored: true }, motto: { asStored: true } };
  const api = useApi(way, { seed, entities: [Trip], resources: [resource(Trip, { access: OPEN, fields })] });
  const column = async (names: string, rows: string) =>
    (await api.sql(`select ${names} from trip where ${rows} order by id`)).flat();
  const BOTH = 'filter: { id: { lt: 0 } }, atMost: 2';

  describe.each(protocolsOf(way, api))('through %s', (_, protocol) => {
    it('runs initialisers for each new row, and onCreate on what they and the input gave', async () => {
      await protocol.create('Trip', { name: 'a' });
      await protocol.create('Trip', { name: 'b', start: 3 });
      expect(await column('slug, summary', 'ticket > 0')).toEqual(['a from 0', null, 'b from 3', null]);
      expect(new Set(await column('ticket', 'ticket > 0')).size).toBe(2);
    });

    it('runs onUpdate on the whole row, and only if it changes', async () => {
      await protocol.update('Trip', -1, { name: 'away' });
      await protocol.update('Trip', -2, { name: 'abroad' });
      expect(await column('summary, slug, ticket', 'id < 0')).toEqual([null, 's', 0, 'away to 8', 's', 0]);
    });

    it("stores a custom type's input as it is given, and converts the entity's own value", async () => {
      await protocol.create('Trip', { name: 'a', code: 'xyz', motto: 'go' });
      await protocol.create('Trip', { name: 'b' });
      await protocol.update('Trip', -1, { name: 'away' });
      await protocol.update('Trip', -2, { code: '123', motto: 'stay' });
      expect(await column('code, motto', 'true')).toEqual([
        '123',
        'STAY',
        'cba',
        null,
        'xyz',
        'GO',
        'trats',
        null,
      ]);
    });

    it.each([
      [-1, { finish: 6 }, 'OK'],
      [-1, { finish: 5 }, 'BAD_USER_INPUT'],
      [-1, { start: 1, finish: 2 }, 'OK'],
      [-1, { passport: '' }, 'OK'],
      [-2, { passport: '' }, 'BAD_USER_INPUT'],
    ])('validates row %i with %j against its stored fields: %s', async (id, input, code) => {
      expect(await protocol.update('Trip', id, input)).toMatchObject({ code });
    });
  });

  it('runs for each of many rows', async () => {
    await api.mutate(
      'createTrips(inputs: [{ name: "a", code: "ab" }, { name: "b", motto: "go" }]) { count }',
    );
    expect(await column('slug, code, motto', 'ticket > 0')).toEqual([
      'a from 0',
      'ab',
      null,
      'b from 0',
      'trats',
      'GO',
    ]);
    await api.mutate(`updateTrips(${BOTH}, input: { finish: 9 }) { count }`);
    expect(await column('summary', 'id < 0')).toEqual(['abroad to 9', 'home to 9']);
    expect(await api.attempt(`updateTrips(${BOTH}, input: { finish: 3 }) { count }`)).toMatchObject({
      paths: ['input.finish'],
    });
  });

  it('sees the outcome of an increment', async () => {
    expect(await api.mutate('updateTrip(id: -1, increment: { finish: -2 }) { summary }')).toEqual({
      summary: 'home to 6',
    });
    expect(await api.attempt('updateTrip(id: -1, increment: { finish: -1 }) { id }')).toMatchObject({
      code: 'BAD_USER_INPUT',
    });
  });
});
