import { protocolsOf } from './served/protocols';
import { COUNTER, describeOnPostgres, REFLECTED, useApi } from './served/serve';

const tables = `
  create table refund (id int, n int);
  create table payment (id ${COUNTER}, n int not null);
  create rule refunds as on insert to payment where new.n < 0 do instead insert into refund values (new.id, new.n);

  create table reading (id int primary key, n int not null);
  create table low_reading () inherits (reading);
  create rule low as on insert to reading where new.n < 0 do instead insert into low_reading values (new.*);

  create table fact (id int primary key, n int not null);
  insert into fact values (1, 1);
  create rule added as on insert to fact do instead nothing;
  create rule changed as on update to fact do instead nothing;
  create rule removed as on delete to fact do instead nothing;`;

const seed = 'truncate refund, payment, reading';

describeOnPostgres('reflected tables with rewrite rules', () => {
  const api = useApi(REFLECTED, { tables, seed });

  describe.each(protocolsOf(REFLECTED, api))('through %s', (_, protocol) => {
    it('take a row with its key past a conditional rule', async () => {
      expect(await protocol.create('Payment', { id: 1, n: 5 })).toMatchObject({ code: 'OK' });
      expect(await api.sql('select * from payment')).toEqual([[1, 5]]);
    });

    it('refuse a row that the rule sends where it cannot be read', async () => {
      expect(await protocol.create('Payment', { id: 1, n: -5 })).toMatchObject({ code: 'FORBIDDEN' });
      expect(await api.sql('select * from refund')).toEqual([]);
    });

    it('take a row that the rule sends to an inheriting table', async () => {
      expect(await protocol.create('Reading', { id: 1, n: -5 })).toMatchObject({ code: 'OK' });
      expect(await api.sql('select * from low_reading')).toEqual([[1, -5]]);
    });

    it('refuse each write that a rule replaces with nothing', async () => {
      expect([
        await protocol.create('Fact', { id: 2, n: 2 }),
        await protocol.update('Fact', 1, { n: 2 }),
        await protocol.delete('Fact', 1),
      ]).toMatchObject(Array(3).fill({ code: 'FORBIDDEN' }));
    });

    it('ask for the key that a conditional rule keeps the database from giving', async () => {
      expect(await protocol.create('Payment', { n: 5 })).toMatchObject({
        code: 'BAD_USER_INPUT',
        paths: [expect.stringMatching(/\bid$/)],
      });
      expect(await api.sql('select * from payment')).toEqual([]);
    });
  });

  it('count many rows, wherever the rule sends each', async () => {
    const inputs = '[{ id: 2, n: -1 }, { id: 1, n: 1 }]';
    expect(await api.mutate(`createReadings(inputs: ${inputs}) { count items { id } }`)).toEqual({
      count: 2,
      items: [{ id: 2 }, { id: 1 }],
    });
    expect(await api.mutate('deleteFacts(filter: { id: { eq: 1 } }, atMost: 1) { count }')).toEqual({
      count: 0,
    });
  });
});
