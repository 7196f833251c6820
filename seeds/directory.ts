import { Address } from '../src/entities/directory/address';
import { Company } from '../src/entities/directory/company';
import { Employee } from '../src/entities/directory/employee';
import { dayIn } from './calendar';
import { list, Mailboxes, type Name, randomName, slug } from './people';
import { cycle, Random } from './random';
import { numbered, type Row, type Table, table } from './table';

const FIRST_COMPANIES = list(`
  Acme, Bluefin Logistics, Cedar & Stone, Dunmore Foods, Éclair Studios, Fairwind Energy, Granite Health
  Harbor Analytics, Ironwood Tools, O'Malley Freight`);

const BRANDS = list(`
  Alder, Beacon, Birchway, Brightwater, Cinder, Copperline, Driftwood, Eastgate, Ember, Fernhill, Foxglove
  Glenrock, Heron, Highfield, Juniper, Kestrel, Lakeshore, Larkspur, Meridian, Millbrook, Northstar, Oakhaven
  Pinecrest, Quarry, Redfern, Saltmarsh, Silverleaf, Thistle, Tidewater, Westbrook, Willow`);

const TRADES = list(`
  Bakeries, Builders, Ceramics, Consulting, Dairy, Design, Electric, Engineering, Farms, Finance, Furniture
  Insurance, Labs, Marine, Media, Motors, Optics, Packaging, Press, Robotics, Software, Textiles, Travel`);

const COMPANY_FORMS = list('Inc., Ltd, Group, Partners, & Co., Holdings, International');

/** The 200 employees of each ten companies. One is new, and has nobody yet. */
const STAFF_SIZES = [32, 18, 27, 9, 21, 40, 14, 24, 15, 0];

/** The first employees: names that a search, a quote or a sort could get wrong. */
const FIRST_EMPLOYEES: readonly Name[] = [
  ['Grace', 'Rice'],
  ['Émile', 'Lefèvre'],
  ['Seán', "O'Neil"],
  ['Laura', 'McCarthy'],
  ['Daniel', 'Rice'],
  ['Zoë', 'McDonald'],
];

/** In a postal code, `#` stands for any digit. */
const PLACES: readonly (readonly [city: string, state: string | null, country: string, code: string])[] = [
  ['Columbus', 'Ohio', 'United States', '432##'],
  ['Cleveland', 'Ohio', 'United States', '441##'],
  ['Dayton', 'Ohio', 'United States', '454##'],
  ['Austin', 'Texas', 'United States', '787##'],
  ['Houston', 'Texas', 'United States', '770##'],
  ['Portland', 'Oregon', 'United States', '972##'],
  ['Portland', 'Maine', 'United States', '041##'],
  ['San José', 'California', 'United States', '951##'],
  ['Oakland', 'California', 'United States', '946##'],
  ['Buffalo', 'New York', 'United States', '142##'],
  ["Coeur d'Alene", 'Idaho', 'United States', '8381#'],
  ['Montréal', 'Québec', 'Canada', 'H2X #A#'],
  ['Toronto', 'Ontario', 'Canada', 'M5V #B#'],
  ['São Paulo', 'São Paulo', 'Brazil', '01###-000'],
  ['London', null, 'United Kingdom', 'N1 #AB'],
  ['Lyon', null, 'France', '6900#'],
  ['Berlin', null, 'Germany', '10###'],
  ['Zürich', null, 'Switzerland', '80##'],
];

export function directoryTables(scale: number): Table[] {
  const random = new Random(0x1d2e3f41);
  const companies = numbered(10 * scale, (id) => ({ id, name: companyName(id) }));
  const employees = employeesOf(companies, random);
  const addresses = numbered(employees.length, (id) => {
    const [city, state, country, code] = random.pick(PLACES);
    return { id, city, state, country, zipCode: code.replace(/#/g, () => String(random.int(1, 9))) };
  });
  return [table(Company, companies), table(Address, addresses), table(Employee, employees)];
}

function companyName(id: number): string {
  // The lists' lengths share no factor, so a name comes again only after every combination.
  return (
    FIRST_COMPANIES[id - 1] ?? [BRANDS, TRADES, COMPANY_FORMS].map((words) => cycle(words, id)).join(' ')
  );
}

function employeesOf(companies: readonly { id: number; name: string }[], random: Random): Row<Employee>[] {
  const mailboxes = new Mailboxes();
  const employees: Row<Employee>[] = [];
  for (const company of companies) {
    const head = employees.length + 1;
    const domain = `${slug(company.name)}.example`;
    for (let rank = 0; rank < cycle(STAFF_SIZES, company.id - 1); rank++) {
      const id = head + rank;
      const name = FIRST_EMPLOYEES[id - 1] ?? randomName(random);
      employees.push({
        id,
        firstName: name[0],
        surname: name[1],
        email: mailboxes.next(name, domain),
        hiredOn: hiringDay(random),
        salary: salaryAt(rank, random),
        company: company.id,
        address: id,
        // Each manager has up to five reports.
        manager: rank === 0 ? null : head + Math.floor((rank - 1) / 5),
      });
    }
  }
  return employees;
}

function hiringDay(random: Random): string | null {
  if (random.chance(0.1)) return null;
  const day = dayIn(random, 2012, 2025);
  return random.chance(0.5) ? `${day.slice(0, 8)}01` : day;
}

function salaryAt(rank: number, random: Random): string | null {
  if (rank > 0 && random.chance(0.08)) return null;
  const base = rank === 0 ? 140_000 : rank <= 5 ? 85_000 : 42_000;
  return `${base + 1500 * random.int(0, 28)}.${random.pick(['00', '00', '00', '00', '10', '50', '75'])}`;
}
