import { MinLength } from 'class-validator';
import { isInputObjectType, isObjectType } from 'graphql';
import { resource } from '../../src';
import { entity, id, OPEN, optional, text, version } from './served/entities';
import { protocolsOf } from './served/protocols';
import { COUNTER, isPostgres, useApi, WAYS } from './served/serve';
import { trigger } from './served/triggers';

/** Every secret of these tests has this in it. */
const MARK = 'hunter2';

const tables = `
  create table member (
    id ${COUNTER}, version int not null default 1, name text not null, note text,
    password text not null unique check (password not like '%weak'), pin int
  );
  ${isPostgres ? trigger('before insert or update on member', "new.name = 'bug'", 'perform nowhere()') : ''}`;

const seed = `
  delete from member;
  insert into member (id, name, note, password, pin) values (1, 'ann', 'n', '${MARK} ann', 7), (2, 'bob', 'n', '${MARK} bob', 7)`;

describe.each(WAYS)('a write-only field of %s', (way) => {
  const Member = entity('Member', {
    ...{ id, version, name: text, note: optional('text') },
    ...{ password: { ...text, unique: true }, pin: optional('integer') },
  });
  MinLength(9)(Member.meta.class.prototype, 'password');
  const fields = {
    password: { read: false, write: true },
    pin: { read: false, write: (user) => user?.id === 'root' },
  };
  const api = useApi(way, {
    ...{ tables, seed, explain: true },
    entities: [Member],
    resources: [resource(Member, { access: OPEN, fields })],
  });
  const passwords = async () => (await api.sql('select password from member order by id')).flat();

  describe.each(protocolsOf(way, api))('through %s', (_, protocol) => {
    it('is stored, and is not in the answer', async () => {
      const outcomes = [
        await protocol.create('Member', { name: 'cy', password: `${MARK} cy` }),
        await protocol.update('Member', 1, { password: `${MARK} new` }),
      ];
      expect(outcomes).toMatchObject([{ code: 'OK' }, { code: 'OK' }]);
      expect(JSON.stringify(outcomes)).not.toMatch(/hunter2|password/);
      expect(await passwords()).toEqual(['new', 'bob', 'cy'].map((name) => `${MARK} ${name}`));
    });

    it('follows its write rule', async () => {
      expect(await protocol.update('Member', 1, { pin: 1 }, 'ann')).toMatchObject({ code: 'FORBIDDEN' });
      expect(await protocol.update('Member', 1, { pin: 2 }, 'root')).toMatchObject({ code: 'OK' });
      expect(await api.sql('select pin from member where id = 1')).toEqual([[2]]);
    });

    it('raises the version even for the value that it has, so that no guess is confirmed', async () => {
      await protocol.update('Member', 1, { password: `${MARK} ann` });
      expect(await api.sql('select version from member where id = 1')).toEqual([[2]]);
    });

    it.each([
      ['a validator', { name: 'x', password: MARK }, 'BAD_USER_INPUT'],
      ['a check', { name: 'x', password: `${MARK} weak` }, 'BAD_USER_INPUT'],
      ['a unique index', { name: 'x', password: `${MARK} bob` }, 'CONFLICT'],
      ...(isPostgres
        ? [['a broken trigger', { name: 'bug', password: `${MARK} fine` }, 'INTERNAL_SERVER_ERROR']]
        : []),
    ])('is in no answer and no log when %s refuses the row', async (_, input, code) => {
      const outcomes = [await protocol.create('Member', input), await protocol.update('Member', 1, input)];
      expect(outcomes).toMatchObject([{ code }, { code }]);
      expect(JSON.stringify([outcomes, api.logs])).not.toContain(MARK);
    });
  });

  it('is in the inputs for writes, and in no other type', () => {
    const holders = Object.values(api.schema.getTypeMap()).filter(
      (type) =>
        (isObjectType(type) || isInputObjectType(type)) &&
        ('password' in type.getFields() || 'pin' in type.getFields()),
    );
    expect(holders.map(String).sort()).toEqual(['MemberCreateInput', 'MemberUpdateInput']);
    expect(String(api.schema.getType('MemberCreateInput').getFields().password.type)).toBe('String!');
  });

  it('is no key to upsert on, which would find the row that has a guess', () => {
    expect(api.schema.getType('MemberUniqueKey')?.getValue('password')).toBeUndefined();
  });

  it.each([
    'Members?$select=password',
    "Members?$filter=startswith(password,'h')",
    'Members?$orderby=password',
    'Members?$compute=length(password) as size',
    'Members?$apply=groupby((password))',
    'Members?$apply=aggregate(pin with sum as total)',
    'Members(1)/password',
    'Members(1)/password/$value',
  ])('cannot be read by %s', async (url) => {
    expect((await api.odata('GET', url, undefined, 'root')).code).toMatch(
      /BAD_USER_INPUT|NOT_FOUND|FORBIDDEN/,
    );
  });

  it('is left out of whole rows and of searches', async () => {
    expect(JSON.stringify(await api.odata('GET', 'Members?$select=*'))).not.toContain(MARK);
    expect((await api.odata('GET', `Members?$search=${MARK}`)).data.value).toEqual([]);
    expect((await api.odata('GET', 'Members?$search=ann')).data.value).toHaveLength(1);
  });

  it('is read only by trusted code', async () => {
    const options = { select: { password: true }, filter: { id: { eq: 1 } } };
    expect((await api.inContext((context) => context.findOne(Member, options))).code).not.toBe('OK');
    expect(await api.inContext((context) => context.trusted.findOne(Member, options))).toMatchObject({
      data: { password: `${MARK} ann` },
    });
  });

  it('is kept by a PUT that leaves it out', async () => {
    expect(await api.odata('PUT', 'Members(1)', { name: 'x' }, 'root')).toMatchObject({ code: 'OK' });
    expect(await api.sql('select note, password, pin from member where id = 1')).toEqual([
      [null, `${MARK} ann`, 7],
    ]);
  });

  it('is not among the statements that explain shows', async () => {
    const headers = { 'querylane-explain': 'true' };
    const mutation = `mutation { createMember(input: { name: "x", password: "${MARK} x" }) { name } }`;
    const answers = [
      await api.graphql(mutation, {}, headers),
      await api.graphql(
        `mutation { updateMember(id: 1, input: { password: "${MARK} y" }) { name } }`,
        {},
        headers,
      ),
      await api.odata('POST', 'Members', { name: 'z', password: `${MARK} z` }, undefined, headers),
    ];
    for (const answer of answers) {
      expect(JSON.stringify(answer)).toMatch(/select /i);
      expect(JSON.stringify(answer)).not.toContain(MARK);
    }
  });
});
