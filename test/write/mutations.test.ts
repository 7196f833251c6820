import { isInputObjectType, isObjectType } from 'graphql';
import { callers, openDemoApi } from '../support/api';
import { databaseKind } from '../support/database';
import { ADDRESS, employeeInput, issuesOf, writeStatements, unique, writerOf } from './support';

const { admin, clerk } = callers;
let api: Awaited<ReturnType<typeof openDemoApi>>;

beforeAll(async () => {
  api = await openDemoApi();
});
afterAll(() => api.close());

const CREATE = `mutation($input: EmployeeCreateInput!) { row: createEmployee(input: $input) { id version email } }`;
const CREATE_MANY = `mutation($inputs: [EmployeeCreateInput!]!) { rows: createEmployees(inputs: $inputs) { count items { id email } } }`;
const UPDATE = `mutation($id: Int!, $input: EmployeeUpdateInput!, $ifVersion: Int) {
  row: updateEmployee(id: $id, input: $input, ifVersion: $ifVersion) { version surname hiredOn salary managerId address { city } }
}`;

async function employee(more: object = {}): Promise<{ id: number; version: number; email: string }> {
  return (await api.data(CREATE, { input: employeeInput(more) }, admin)).row;
}

async function company(): Promise<number> {
  return (await api.data('mutation { createCompany(input: { name: "New" }) { id } }', {}, clerk))
    .createCompany.id;
}

async function count(collection: string, filter = '{}'): Promise<number> {
  return (await api.data(`{ all: ${collection}(filter: ${filter}) { totalCount } }`, {}, admin)).all
    .totalCount;
}

describe('the schema', () => {
  it('leaves out operations that no rule allows, and fields that nobody may write', () => {
    const names = Object.keys(api.schema.getMutationType().getFields());
    expect(names.filter((name) => /^(create|update|delete)(User|Role|Rental|ErrorLog)/.test(name))).toEqual([
      'updateUser',
      'updateUsers',
    ]);
    expect(Object.keys(api.schema.getType('UserUpdateInput').getFields())).toEqual(['email', 'fullName']);
    expect(Object.keys(api.schema.getType('StockUpdateInput').getFields())).toEqual(['movieId', 'movie']);
  });

  it('describes every mutation, argument, input and result', () => {
    const types = Object.values(api.schema.getTypeMap()).filter(
      (type) => /Mutation|Input$|Result$/.test(type.name) && (isObjectType(type) || isInputObjectType(type)),
    );
    const fields = types.flatMap((type) => Object.values(type.getFields()));
    const parts = [...types, ...fields, ...fields.flatMap((field) => field.args ?? [])];
    expect(parts.length).toBeGreaterThan(300);
    expect(parts.filter(({ description }) => !description).map(({ name }) => name)).toEqual([]);
  });
});

describe('one row', () => {
  it('is created with defaults and returned with any selection', async () => {
    const { movie } = await api.data(
      `mutation { movie: createMovie(input: {
        title: "T", description: "D", director: "A", writer: "B", producer: "C", releaseDate: "2020-02-29", rating: 3,
        genre: { name: "Noir" }, stocks: { create: [{}, {}] }
      }) { version releaseDate isAvailable genre { name movies { totalCount } } stocks(top: 1) { totalCount items { isAvailable uniqueKey } } } }`,
      {},
      clerk,
    );
    expect(movie).toEqual({
      version: 1,
      releaseDate: '2020-02-29',
      isAvailable: true,
      genre: { name: 'Noir', movies: { totalCount: 1 } },
      stocks: {
        totalCount: 2,
        items: [{ isAvailable: true, uniqueKey: expect.stringMatching(/^[\da-f-]{36}$/) }],
      },
    });
  });

  it('is created by one statement when rules are plain and only its key is selected', async () => {
    const query =
      'mutation($input: EmployeeCreateInput!) { createEmployee(input: $input) { key: id __typename } }';
    let response;
    const statements = await writeStatements(
      api,
      async () => (response = await api.run(query, { input: employeeInput() }, clerk)),
    );
    expect(statements.filter((sql) => /^begin|^commit|"employees"/.test(sql))).toEqual([
      expect.stringContaining('insert into'),
    ]);
    expect(response.statements).toEqual([]);
    expect(await count('employees', `{ id: { eq: ${response.data.createEmployee.key} } }`)).toBe(1);
  });

  it('keeps absent fields and clears null ones', async () => {
    const { id } = await employee({ hiredOn: '2020-01-31', salary: '0.10', managerId: 1 });
    const { row } = await api.data(
      UPDATE,
      { id, input: { hiredOn: null, manager: null, address: ADDRESS } },
      admin,
    );
    expect(row).toEqual({
      version: 2,
      surname: 'Byron',
      hiredOn: null,
      salary: '0.10',
      managerId: null,
      address: { city: 'Leeds' },
    });
  });

  it('keeps its version when nothing changes', async () => {
    const { id } = await employee({ salary: '5.50', hiredOn: '2020-01-31' });
    const input = { surname: 'Byron', salary: '5.5', hiredOn: '2020-01-31', companyId: 1 };
    expect((await api.data(UPDATE, { id, input }, admin)).row.version).toBe(1);
  });

  it('is returned as it was when it is deleted', async () => {
    const { id, email } = await employee();
    const report = await employee({ managerId: id });
    const query = `mutation { deleteEmployee(id: ${id}) { email reports { totalCount } } }`;
    expect(await api.data(query, {}, clerk)).toEqual({
      deleteEmployee: { email, reports: { totalCount: 1 } },
    });
    expect(await api.error(query, {}, clerk)).toMatchObject({
      code: 'NOT_FOUND',
      message: `There is no employee with id ${id}.`,
    });
    expect(await api.data(`{ employee(id: ${report.id}) { managerId version } }`)).toEqual({
      employee: { managerId: null, version: 2 },
    });
  });

  it('goes to only one of several updates with the same version', async () => {
    const { id } = await employee();
    const responses = await Promise.all(
      ['A', 'B', 'C', 'D', 'E'].map((surname) =>
        api.run(UPDATE, { id, input: { surname }, ifVersion: 1 }, admin),
      ),
    );
    const outcomes = responses.map(({ errors }) => errors?.[0].extensions.code ?? 'done');
    expect(outcomes.sort()).toEqual([...Array(4).fill('VERSION_MISMATCH'), 'done']);
    const stale = await api.error(`mutation { deleteEmployee(id: ${id}, ifVersion: 1) { id } }`, {}, clerk);
    expect(stale.code).toBe('VERSION_MISMATCH');
  });

  it('takes all simultaneous updates that ask for no version', async () => {
    const { id } = await employee();
    await Promise.all(
      ['A', 'B', 'C', 'D'].map((surname) => api.data(UPDATE, { id, input: { surname } }, admin)),
    );
    expect((await api.data(`{ employee(id: ${id}) { version } }`)).employee.version).toBe(5);
  });
});

describe('links', () => {
  const RELINK = `mutation($id: Int!, $reports: EmployeeLinksInput!) {
    row: updateEmployee(id: $id, input: { reports: $reports }) { version reports { items { id version } } }
  }`;

  it('connects and disconnects children, bumping only versions whose links change', async () => {
    const [{ id }, a, b] = [await employee(), await employee(), await employee({ managerId: 1 })];
    const relink = async (reports: object) => (await api.data(RELINK, { id, reports }, clerk)).row;
    const linked = { version: 2, reports: { items: [{ id: a.id, version: 2 }] } };
    expect(await relink({ connect: [{ id: a.id }, { id: a.id }] })).toEqual(linked);
    expect(await relink({ connect: [{ id: a.id }], disconnect: [{ id: b.id }] })).toEqual(linked);
    expect(await relink({ disconnect: [{ id: a.id }] })).toEqual({ version: 3, reports: { items: [] } });
    expect((await api.data(`{ employee(id: ${b.id}) { managerId } }`)).employee.managerId).toBe(1);
  });

  it('creates rows at several levels', async () => {
    const inner = employeeInput({ addressId: undefined, address: ADDRESS });
    const outer = employeeInput({ companyId: undefined, reports: { create: [inner] } });
    const { createCompany } = await api.data(
      `mutation($input: CompanyCreateInput!) {
        createCompany(input: $input) { version employees { items { version reports { items { email address { city } } } } } }
      }`,
      { input: { name: 'Deep', employees: { create: [outer] } } },
      clerk,
    );
    const reports = { items: [{ email: inner.email, address: { city: 'Leeds' } }] };
    expect(createCompany).toEqual({ version: 1, employees: { items: [{ version: 1, reports }] } });
  });

  it('refuses to disconnect a child that needs its parent', async () => {
    const { id } = await employee();
    const error = await api.error(
      `mutation { updateCompany(id: 1, input: { employees: { disconnect: [{ id: ${id} }] } }) { id } }`,
      {},
      clerk,
    );
    expect(error).toMatchObject({
      code: 'BAD_USER_INPUT',
      issues: [{ path: ['input', 'employees', 'disconnect', 0] }],
    });
  });

  it('lets a null relation or foreign key give way to the other', async () => {
    const input = employeeInput({ company: null, addressId: null, address: ADDRESS, reports: null });
    const create =
      'mutation ($input: EmployeeCreateInput!) { row: createEmployee(input: $input) { id companyId address { city } } }';
    const { row } = await api.data(create, { input }, clerk);
    expect(row).toMatchObject({ companyId: 1, address: { city: ADDRESS.city } });
    const update = `mutation { row: updateEmployee(id: ${row.id}, input: { manager: null, managerId: 2 }) { managerId } }`;
    expect(await api.data(update, {}, clerk)).toEqual({ row: { managerId: 2 } });
  });

  it('refuses inputs that contradict themselves', async () => {
    const both = await api.error(CREATE, { input: employeeInput({ address: ADDRESS }) }, clerk);
    expect(issuesOf(both)).toEqual([
      'input.addressId: addressId is set by a relation as well. Give only one of them.',
    ]);
    const reports = { connect: [{ id: 2 }], disconnect: [{ id: 2 }] };
    expect((await api.error(RELINK, { id: 1, reports }, clerk)).message).toMatch(
      /both connected and disconnected/,
    );
    const twice =
      'mutation { updateCompanies(filter: { id: { le: 2 } }, input: { employees: { connect: [{ id: 1 }] } }, atMost: 2) { count } }';
    expect((await api.error(twice, {}, clerk)).message).toMatch(/only one company/);
  });
});

describe('many rows', () => {
  it('are created, updated and deleted in batches', async () => {
    const companyId = await company();
    const inputs = Array.from({ length: 1000 }, () => employeeInput({ companyId }));
    const filter = `companyId: { eq: ${companyId} }`;
    const statements = await writeStatements(api, async () => {
      const { rows } = await api.data(CREATE_MANY, { inputs }, clerk);
      expect(rows.items.map(({ email }) => email)).toEqual(inputs.map(({ email }) => email));
      const changed = await api.data(
        `mutation {
          a: updateEmployees(filter: { ${filter} }, input: { surname: "Bulk" }, atMost: 1000) { count }
          b: deleteEmployees(filter: { ${filter}, surname: { eq: "Bulk" }, version: { eq: 2 } }, atMost: 1000) { count }
        }`,
        {},
        clerk,
      );
      expect(changed).toEqual({ a: { count: 1000 }, b: { count: 1000 } });
    });
    expect(statements.length).toBeLessThan(40);
    expect(await count('employees', `{ ${filter} }`)).toBe(0);
  });

  it('may hold more values than a statement has parameters', async () => {
    // 8 values a row, against limits of 32,766 on SQLite and 65,535 on PostgreSQL.
    const length = databaseKind === 'sqlite' ? 4100 : 8200;
    const more = { companyId: await company(), hiredOn: '2020-01-01', salary: '1', managerId: 1 };
    const inputs = Array.from({ length }, () => employeeInput(more));
    await writerOf(api, 'Employee', admin).createMany(inputs);
    expect(await count('employees', `{ companyId: { eq: ${more.companyId} } }`)).toBe(length);
  }, 180_000);

  it('are batched at each nested level', async () => {
    const inputs = Array.from({ length: 200 }, () =>
      employeeInput({ addressId: undefined, address: ADDRESS, reports: { create: [employeeInput()] } }),
    );
    const statements = await writeStatements(api, () => api.data(CREATE_MANY, { inputs }, clerk));
    // At each of the three levels, 200 rows go as 64 + 64 + 64 + 4 + 4.
    expect(statements.filter((sql) => /^(insert|update)/.test(sql))).toHaveLength(15);
  });

  it('answers aliases of count and items, and an empty list', async () => {
    const query =
      'mutation($inputs: [GenreCreateInput!]!) { rows: createGenres(inputs: $inputs) { items: count count: items { name } } }';
    expect((await api.data(query, { inputs: [{ name: 'X' }] }, clerk)).rows).toEqual({
      items: 1,
      count: [{ name: 'X' }],
    });
    expect((await api.data(query, { inputs: [] }, clerk)).rows).toEqual({ items: 0, count: [] });
  });

  it('treats a comparison with null as a condition', async () => {
    const country = `Land ${unique()}`;
    const inputs = [null, 'Ohio', null].map((state) => ({ ...ADDRESS, country, state }));
    await api.data(
      'mutation($inputs: [AddressCreateInput!]!) { createAddresses(inputs: $inputs) { count } }',
      { inputs },
      clerk,
    );
    const done = await api.data(
      `mutation {
        none: deleteEmployees(filter: { email: { eq: null } }, atMost: 10) { count }
        two: deleteAddresses(filter: { country: { eq: "${country}" }, state: { eq: null } }, atMost: 10) { count }
      }`,
      {},
      clerk,
    );
    expect(done).toEqual({ none: { count: 0 }, two: { count: 2 } });
  });

  it.each([
    ['', '{}'],
    ['', '{ id: {} }'],
    ['', '{ and: [] }'],
    ['', '{ or: [{}, { id: { eq: 1 } }] }'],
    ['', '{ odata: null }'],
    ['', '{ odata: " " }'],
    ['', '{ and: null }'],
    ['', '{ id: { in: null } }'],
    ['', '{ id: { isNull: null } }'],
    ['($unset: Int)', '{ id: { eq: $unset } }'],
    ['($unset: Int)', '{ id: { gt: $unset, lt: 5 } }'],
    ['($unset: StringFilter)', '{ id: { lt: 5 }, surname: $unset }'],
  ])('refuses the filter %s %s', async (variables, filter) => {
    const before = await count('employees');
    for (const field of ['deleteEmployees(', 'updateEmployees(input: { surname: "Oops" }, ']) {
      const error = await api.error(
        `mutation${variables} { ${field}filter: ${filter}, atMost: 5000) { count } }`,
        {},
        clerk,
      );
      expect(error.code).toBe('BAD_USER_INPUT');
    }
    expect(await count('employees', '{ surname: { ne: "Oops" } }')).toBe(before);
  });

  it('changes nothing if more rows match than atMost', async () => {
    const error = await api.error(
      'mutation { updateCompanies(filter: { id: { le: 3 } }, input: { name: "Same" }, atMost: 2) { count } }',
      {},
      clerk,
    );
    expect(error).toMatchObject({ code: 'BAD_USER_INPUT', issues: [{ path: ['atMost'] }] });
    expect(await count('companies', '{ name: { eq: "Same" } }')).toBe(0);
  });

  it('counts nested rows against the limit', async () => {
    const inputs = Array.from({ length: 5001 }, () =>
      employeeInput({ addressId: undefined, address: ADDRESS }),
    );
    expect(await api.error(CREATE_MANY, { inputs }, clerk)).toMatchObject({
      code: 'LIMIT_EXCEEDED',
      message: expect.stringContaining('writeRows'),
    });
  });
});

describe('validation', () => {
  it('reports every problem, at every level, at once', async () => {
    const input = employeeInput({
      firstName: ' ',
      surname: 'x'.repeat(101),
      salary: '1.005',
      companyId: 999999,
      addressId: undefined,
      address: { ...ADDRESS, zipCode: 'a\0' },
      reports: {
        create: [employeeInput({ email: 'none', companyId: undefined })],
        connect: [{ id: 999999 }],
      },
    });
    const error = await api.error(CREATE, { input }, admin);
    expect(error.code).toBe('BAD_USER_INPUT');
    expect(issuesOf(error).sort()).toEqual([
      expect.stringMatching(/^input.address.zipCode: Expected text without NUL/),
      'input.companyId: There is no company with id 999999.',
      'input.firstName: firstName must not be blank',
      'input.reports.connect.0: There is no employee with id 999999.',
      'input.reports.create.0.companyId: companyId is required',
      'input.reports.create.0.email: email must be an email',
      'input.salary: salary must have at most 2 digits after the point',
      'input.surname: surname must be at most 100 characters long',
    ]);
  });

  it('counts length in characters', async () => {
    const { id } = await employee();
    const surname = '😀'.repeat(100);
    expect((await api.data(UPDATE, { id, input: { surname } }, admin)).row.surname).toBe(surname);
  });

  it('refuses null for a required field, and digits that do not fit', async () => {
    const error = await api.error(
      UPDATE,
      { id: 1, input: { surname: null, companyId: null, salary: '1e10' } },
      admin,
    );
    expect(issuesOf(error).sort()).toEqual([
      'input.companyId: companyId must not be null',
      'input.salary: salary must have at most 10 digits before the point',
      'input.surname: surname must not be null',
    ]);
  });

  it.each(['1e400', '1e-999'])(
    'refuses the decimal %s, which would become infinity or zero',
    async (salary) => {
      expect(issuesOf(await api.error(UPDATE, { id: 1, input: { salary } }, admin))).toEqual([
        'input.salary: salary has too many digits.',
      ]);
    },
  );

  it('does not hold an untouched field against an update', async () => {
    const { id } = await employee();
    await api.database.orm.em.fork().execute(`update employees set email = 'legacy' where id = ?`, [id]);
    expect((await api.data(UPDATE, { id, input: { surname: 'Kept' } }, admin)).row.surname).toBe('Kept');
  });
});

describe('constraints', () => {
  it('names a duplicate field', async () => {
    const { email } = await employee();
    const other = await employee();
    const message = "Another employee already has this 'email'.";
    const expected = { code: 'CONFLICT', message, issues: [{ path: ['input', 'email'], message }] };
    expect(await api.error(CREATE, { input: employeeInput({ email }) }, clerk)).toMatchObject(expected);
    expect(await api.error(UPDATE, { id: other.id, input: { email } }, admin)).toMatchObject(expected);
    expect(
      await api.error(CREATE_MANY, { inputs: [employeeInput(), employeeInput({ email })] }, clerk),
    ).toMatchObject({ code: 'CONFLICT', message });
  });

  it('names the writable part of a compound unique key', async () => {
    const query = 'mutation { createTag(input: { title: "twice" }) { id } }';
    await api.data(query, {}, callers.alice);
    expect((await api.error(query, {}, callers.alice)).message).toBe("Another tag already has this 'title'.");
  });

  it('names the relation that keeps a row from being deleted', async () => {
    expect(await api.error('mutation { deleteCompany(id: 1) { id } }', {}, clerk)).toMatchObject({
      code: 'CONFLICT',
      message: "The company cannot be deleted while it has 'employees'. Delete or move those first.",
    });
    await employee();
    expect(
      await api.error(
        'mutation { deleteAddresses(filter: { id: { le: 3 } }, atMost: 3) { count } }',
        {},
        clerk,
      ),
    ).toMatchObject({
      code: 'CONFLICT',
      message: expect.stringContaining("employees refer to it through 'address'"),
    });
  });

  it.each([
    ['companyId', 'company'],
    ['addressId', 'address'],
    ['managerId', 'employee'],
  ])('names %s when its target is missing', async (field, thing) => {
    const told = `${field}: There is no ${thing} with id 999999.`;
    const bad = { [field]: 999999 };
    expect(issuesOf(await api.error(CREATE, { input: employeeInput(bad) }, clerk))).toEqual([
      `input.${told}`,
    ]);
    expect(issuesOf(await api.error(UPDATE, { id: 1, input: bad }, admin))).toEqual([`input.${told}`]);
    expect(
      issuesOf(await api.error(CREATE_MANY, { inputs: [employeeInput(), employeeInput(bad)] }, clerk)),
    ).toEqual([`inputs.1.${told}`]);
  });
});
