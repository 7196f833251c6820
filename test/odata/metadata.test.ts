import { printCsdl } from '../../src/odata/service';
import { openDemoApi } from '../support/api';
import { Client } from './client';

let api: Awaited<ReturnType<typeof openDemoApi>>;
let odata: Client;

beforeAll(async () => {
  api = await openDemoApi();
  odata = new Client(api);
});
afterAll(() => api.close());

test('is XML unless only JSON will do, and is what the command prints', async () => {
  const { headers, text } = await odata.get('$metadata', {
    headers: { accept: 'application/json, text/plain, */*' },
  });
  expect([headers['content-type'], text]).toEqual([
    'application/xml',
    printCsdl(api.engine.model, api.operations),
  ]);
  expect(text).not.toMatch(/passwordHash|AuthToken/);
});

test('declares keys, types, navigation, enums, operations and capabilities', async () => {
  expect(
    (await odata.json('$metadata', { headers: { accept: 'application/json' } })).Querylane,
  ).toMatchObject({
    Employee: {
      $Key: ['id'],
      id: { $Type: 'Edm.Int32', '@Core.Computed': true },
      salary: { $Type: 'Edm.Decimal', $Precision: 12, $Scale: 2, $Nullable: true },
      company: {
        $Type: 'Querylane.Company',
        $Partner: 'employees',
        $ReferentialConstraint: { companyId: 'id' },
      },
    },
    RentalStatus: { $Kind: 'EnumType', BORROWED: 0, RETURNED: 1 },
    AddCompanyEmployee: [
      { $Kind: 'Action' },
      { $IsBound: true, $ReturnType: { $Type: 'Querylane.Employee' } },
    ],
    Service: {
      Companies: {
        $NavigationPropertyBinding: { employees: 'Employees' },
        '@Capabilities.InsertRestrictions': { Insertable: true },
      },
      Rentals: { '@Capabilities.DeleteRestrictions': { Deletable: false } },
      LatestMovies: { $Function: 'Querylane.LatestMovies', $EntitySet: 'Movies' },
      '@Capabilities.DeepUpdateSupport': { Supported: true },
      '@Capabilities.ConformanceLevel': 'Intermediate',
    },
  });
});
