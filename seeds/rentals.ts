import { Customer } from '../src/entities/rentals/customer';
import { Rental, RentalStatus } from '../src/entities/rentals/rental';
import { Stock } from '../src/entities/rentals/stock';
import { DAY, dayIn, daytime, PRESENT } from './calendar';
import { movieCount } from './movies';
import { Mailboxes, randomName } from './people';
import { cycle, Random } from './random';
import { numbered, type Row, type Table, table } from './table';

const HISTORY_DAYS = 180;
const COPIES_PER_MOVIE = [3, 2, 4, 1, 3, 5, 2, 3, 1, 4];
const MAIL_DOMAINS = ['example.com', 'example.org', 'example.net'];

interface Loan {
  readonly stock: number;
  readonly rentedAt: Date;
  readonly returnedAt: Date | null;
}

export function rentalTables(scale: number): Table[] {
  const random = new Random(0x3c6ef372);
  const customers = customersOf(200 * scale, random);
  const stocks: Row<Stock>[] = [];
  const loans: Loan[] = [];
  for (let movie = 1; movie <= movieCount(scale); movie++) {
    for (let copy = 0; copy < cycle(COPIES_PER_MOVIE, movie - 1); copy++) {
      const id = stocks.length + 1;
      // The first movie is all on the shelf, and every twelfth is all out.
      const isOut = movie % 12 === 0 || (movie > 1 && random.chance(0.15));
      stocks.push({ id, movie, uniqueKey: random.uuid(), isAvailable: !isOut });
      loans.push(...loansOf(id, isOut, random));
    }
  }
  const rentals = loans
    .sort((a, b) => a.rentedAt.getTime() - b.rentedAt.getTime())
    .map((loan, index) => ({
      id: index + 1,
      ...loan,
      customer: random.int(1, customers.length),
      status: loan.returnedAt ? RentalStatus.RETURNED : RentalStatus.BORROWED,
    }));
  return [table(Customer, customers), table(Stock, stocks), table(Rental, rentals)];
}

function customersOf(count: number, random: Random): Row<Customer>[] {
  const mailboxes = new Mailboxes();
  return numbered(count, (id) => {
    const name = randomName(random);
    return {
      id,
      firstName: name[0],
      lastName: name[1],
      email: mailboxes.next(name, random.pick(MAIL_DOMAINS)),
      identityCard: `${random.pick(['AK', 'BT', 'CM', 'HR', 'LP'])}${1_000_000 + id * 37 + random.int(0, 36)}`,
      uniqueKey: random.uuid(),
      dateOfBirth: dayIn(random, 1950, 2004),
      // 555-0100 to 555-0199 are set aside for fiction.
      mobile: `${random.pick([216, 312, 503, 512, 614, 716, 937])}5550${random.int(100, 199)}`,
      registeredAt: daytime(random, random.int(HISTORY_DAYS + 1, 1500)),
    };
  });
}

/** One copy's loans, which never overlap, from the latest back. */
function loansOf(stock: number, isOut: boolean, random: Random): Loan[] {
  const loans: Loan[] = [];
  let daysAgo = 0;
  if (isOut) {
    daysAgo = random.int(1, 12);
    loans.push({ stock, rentedAt: daytime(random, daysAgo), returnedAt: null });
  }
  const longestRest = random.pick([30, 60, 120]);
  for (;;) {
    const returnedAt = daytime(random, (daysAgo += random.int(1, longestRest)));
    const rentedAt = daytime(random, (daysAgo += random.int(1, 7)));
    if (rentedAt.getTime() < PRESENT - HISTORY_DAYS * DAY) return loans;
    loans.push({ stock, rentedAt, returnedAt });
  }
}
