import { resource } from '../../src';
import { chosenId, entity, OPEN } from './served/entities';
import { protocolsOf } from './served/protocols';
import { isPostgres, REFLECTED, SOURCES, useApi } from './served/serve';

const DEFERRED = 'deferrable initially deferred';

const tables = `
  create table team (id int primary key, lead_id int not null ${isPostgres ? '' : `references player ${DEFERRED}`});
  create table player (id int primary key, team_id int not null references team ${DEFERRED});
  ${isPostgres ? `alter table team add foreign key (lead_id) references player ${DEFERRED};` : ''}
  create table shirt (id int primary key, team_id int not null references team);
  create table vault (id int primary key);
  create table coin (id int primary key, vault_id int not null references vault ${DEFERRED});`;

const seed = `
  delete from coin; delete from vault; delete from shirt; delete from player; delete from team;
  insert into team values (9, 9); insert into player values (9, 9); insert into vault values (13)`;

describe.each(SOURCES)('a deferred foreign key of %s', (source) => {
  const deferred = (target: string) => ({ kind: 'm:1', entity: target, deferMode: 'deferred' });
  const Team = entity('Team', { id: chosenId, lead: deferred('Player') });
  const Player = entity('Player', { id: chosenId, team: deferred('Team') });
  const Shirt = entity('Shirt', { id: chosenId, team: { kind: 'm:1', entity: 'Team' } });
  const Coin = entity('Coin', { id: chosenId, vault: deferred('Vault') });
  const Vault = entity('Vault', { id: chosenId });
  const api = useApi(source, {
    tables,
    seed,
    entities: [Team, Player, Shirt, Coin, Vault],
    resources: [
      ...[Team, Player, Shirt, Coin].map((each) => resource(each, { access: OPEN })),
      resource(Vault, { access: { read: () => ({ id: { ne: 13 } }), write: true } }),
    ],
  });
  const TEAM = 'createTeam(input: { id: 1, leadId: 2 }) { id }';
  const PLAYER = 'createPlayer(input: { id: 2, teamId: 1 }) { team { lead { id } } }';
  const links = () => api.sql('select * from team where id < 9 union all select * from player where id < 9');
  const BOTH = [
    [1, 2],
    [2, 1],
  ];

  it('may lead to a row that a later mutation creates', async () => {
    expect(await api.attempt(`${TEAM} ${PLAYER}`)).toMatchObject({
      data: { createPlayer: { team: { lead: { id: 2 } } } },
    });
    expect(await links()).toEqual(BOTH);
  });

  it('may do so in an update, and in many rows', async () => {
    const outcome = await api.attempt(`
      updateTeam(id: 9, input: { leadId: 2 }) { id }
      createPlayers(inputs: [{ id: 2, teamId: 1 }]) { count }
      ${TEAM}`);
    expect(outcome).toMatchObject({ code: 'OK' });
    expect(await api.sql('select lead_id from team')).toEqual([[2], [2]]);
  });

  it('may lead to a row that a later request of the change set creates', async () => {
    const parts = [
      ['POST', 'Teams', { id: 1, leadId: 2 }],
      ['POST', 'Players', { id: 2, 'team@odata.bind': 'Teams(1)' }],
    ];
    expect(await api.batch(parts, { atomic: true })).toEqual(['OK', 'OK']);
    expect(await links()).toEqual(BOTH);
  });

  it('lets rows that refer to each other be deleted together', async () => {
    await api.mutate('deleteTeam(id: 9) { id } deletePlayer(id: 9) { id }');
    expect(await api.sql('select id from team union all select id from player')).toEqual([]);
  });

  it.each(protocolsOf(source, api))('must lead somewhere by the commit, through %s', async (_, protocol) => {
    const missing = { code: 'BAD_USER_INPUT', message: expect.stringContaining('no player with id 2') };
    expect(await protocol.create('Team', { id: 1, leadId: 2 })).toMatchObject(missing);
    expect(await protocol.update('Team', 9, { leadId: 2 })).toMatchObject(missing);
    expect(await api.sql('select * from team')).toEqual([[9, 9]]);
  });

  it('undoes the whole operation or change set if it does not', async () => {
    expect(await api.attempt(`createPlayer(input: { id: 3, teamId: 9 }) { id } ${TEAM}`)).toMatchObject({
      code: 'BAD_USER_INPUT',
      paths: ['input.leadId'],
    });
    const parts = [
      ['POST', 'Teams', { id: 1, leadId: 2 }],
      ['POST', 'Players', { id: 3, teamId: 9 }],
    ];
    const codes = await api.batch(parts, { atomic: true });
    expect(codes).toContain('BAD_USER_INPUT');
    expect(codes).not.toContain('OK');
    expect(await links()).toEqual([]);
  });

  it('need not lead anywhere in a row that is changed again before the commit', async () => {
    await api.mutate(`${TEAM} updateTeam(id: 1, input: { leadId: 9 }) { id }`);
    expect(await links()).toEqual([[1, 9]]);
  });

  it('does not put off the check of an immediate one', async () => {
    const early = `createShirt(input: { id: 1, teamId: 1 }) { id } ${TEAM} ${PLAYER}`;
    expect(await api.attempt(early)).toMatchObject({ code: 'BAD_USER_INPUT', paths: ['input.teamId'] });
  });

  if (source === REFLECTED) return;

  it("may lead to a row that is created later in a context's transaction", async () => {
    const outcome = await api.inContext((context) =>
      context.transaction(async () => {
        await context.create(Team, { id: 1, leadId: 2 });
        await context.create(Player, { id: 2, teamId: 1 });
      }),
    );
    expect(outcome).toMatchObject({ code: 'OK' });
    expect(await links()).toEqual(BOTH);
  });

  it('gets the same answer for a hidden target as for a missing one', async () => {
    const answers = [];
    for (const vault of [13, 14]) {
      const outcome = await api.attempt(`createCoin(input: { id: 1, vaultId: ${vault} }) { id }`);
      answers.push({ ...outcome, message: outcome.message?.replace(String(vault), '') });
    }
    expect(answers[0]).toEqual({ ...answers[1], code: 'BAD_USER_INPUT' });
  });
});
