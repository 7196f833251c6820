import { resource } from '../../src';
import { chosenId, entity, OPEN, optional } from './served/entities';
import { useApi, WAYS } from './served/serve';

const tables = `
  create table project (tenant_id int, id int, primary key (tenant_id, id));
  create table task (
    id int primary key, tenant_id int not null, project_id int, title text,
    foreign key (tenant_id, project_id) references project
  )`;

const seed = `
  delete from task; delete from project;
  insert into project values (1, 1), (1, 2), (2, 3);
  insert into task values (1, 1, 1, 'a')`;

function app(tenantId: object) {
  const tasks = { kind: '1:m', entity: 'Task', mappedBy: 'project' };
  const Project = entity('Project', { tenantId: chosenId, id: chosenId, tasks });
  const Task = entity('Task', {
    id: chosenId,
    tenantId: { type: 'integer' },
    title: optional('text'),
    project: {
      ...{ kind: 'm:1', entity: 'Project', nullable: true },
      ...{ fieldNames: ['tenant_id', 'project_id'], ownColumns: ['project_id'] },
    },
  });
  const resources = [
    resource(Project, { access: OPEN }),
    resource(Task, { access: OPEN, fields: { tenantId } }),
  ];
  return { tables, seed, entities: [Project, Task], resources };
}

/** Each way to put task 1, or a new task 2, into a project of the tenant. */
function waysInto(tenant: number, project: number) {
  const url = `Projects(tenantId=${tenant},id=${project})`;
  const bind = { 'project@odata.bind': url };
  const fresh = `{ tenantId: ${tenant}, id: 7 }`;
  const tasks = (lists: string) => (api, user) =>
    api.attempt(
      `updateProject(tenantId: ${tenant}, id: ${project}, input: { tasks: ${lists} }) { id }`,
      user,
    );
  const odata = (method: string, path: string, body: object) => (api, user) =>
    api.odata(method, path, body, user);
  const graphql = (field: string) => (api, user) => api.attempt(`${field} { __typename }`, user);
  const moves = {
    'PUT of its $ref': odata('PUT', 'Tasks(1)/project/$ref', { '@odata.id': url }),
    'PATCH with @odata.bind': odata('PATCH', 'Tasks(1)', bind),
    "POST to the project's $ref": odata('POST', `${url}/tasks/$ref`, { '@odata.id': 'Tasks(1)' }),
    'a nested new project': graphql(`updateTask(id: 1, input: { project: ${fresh} })`),
    connect: tasks('{ connect: [{ id: 1 }] }'),
    'connect from a new project': graphql(
      `createProject(input: { tenantId: ${tenant}, id: 7, tasks: { connect: [{ id: 1 }] } })`,
    ),
    'a nested new project in context': (api, user) =>
      api.inContext((context) => {
        const Task = api.orm.getMetadata().get('Task').class;
        return context.update(Task, { id: 1 }, { project: { tenantId: tenant, id: 7 } });
      }, user),
  };
  const creates = {
    'POST with @odata.bind': odata('POST', 'Tasks', { id: 2, ...bind }),
    'POST below the project': odata('POST', `${url}/tasks`, { id: 2 }),
    'a create around a new project': graphql(`createTask(input: { id: 2, project: ${fresh} })`),
    'a create nested in the project': tasks('{ create: [{ id: 2 }] }'),
  };
  return { creates: Object.entries(creates), all: Object.entries({ ...moves, ...creates }) };
}

const [OWN, OTHER] = [waysInto(1, 2), waysInto(2, 3)];
const tenants = async (api) => (await api.sql('select distinct tenant_id from task order by 1')).flat();

describe.each(WAYS)('a column that a relation shares, in %s,', (way) => {
  describe.each([
    ['nobody', false],
    ['only root', (user) => user?.id === 'root'],
  ])('and that %s may write,', (_, write) => {
    const api = useApi(way, app({ write, default: () => 1 }));

    it.each(OTHER.all)('is not changed by %s', async (_, send) => {
      expect(await send(api, 'ann')).toMatchObject({ code: 'FORBIDDEN' });
      expect(await api.sql('select id, tenant_id, project_id from task')).toEqual([[1, 1, 1]]);
    });

    it.each(OWN.all)('allows %s where it keeps its value', async (_, send) => {
      expect(await send(api, 'ann')).toMatchObject({ code: 'OK' });
      expect(await api.sql('select tenant_id from task where project_id <> 1')).toEqual([[1]]);
    });

    it('keeps its value when the link is cleared', async () => {
      expect(await api.odata('DELETE', 'Tasks(1)/project/$ref', undefined, 'ann')).toMatchObject({
        code: 'OK',
      });
      expect(await api.sql('select tenant_id, project_id from task')).toEqual([[1, null]]);
    });

    if (write === false) return;

    it.each(OTHER.all)('is changed by %s for a caller who may write it', async (_, send) => {
      expect(await send(api, 'root')).toMatchObject({ code: 'OK' });
      expect(await tenants(api)).toContain(2);
    });
  });

  describe('and that is required and has no default,', () => {
    const api = useApi(way, app({ write: false }));

    it.each(OTHER.creates)('takes its value from the link in %s', async (_, send) => {
      expect(await send(api, 'ann')).toMatchObject({ code: 'OK' });
      expect(await tenants(api)).toEqual([1, 2]);
    });
  });
});
