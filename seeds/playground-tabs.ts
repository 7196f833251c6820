import type { PlaygroundTab } from '../src/index';

const FILTER = `# Welcome. Press Ctrl-Enter, or the pink button, to run this.
# Its one SQL statement appears below the result.
# Ctrl-Space suggests what you can type.
query Filter {
  employees(
    filter: {
      hiredOn: { ge: "2018-01-01" }
      company: { name: { ne: "Acme" } }
    }
    orderBy: [{ surname: ASC }, { hiredOn: DESC }]
    top: 5
    skip: 0
  ) {
    totalCount
    endCursor # Pass it as \`after\` for the next page.
    items {
      firstName
      surname
      hiredOn
      company { name }
    }
  }
}
`;

const NESTED = `# A nested collection takes the same arguments, and is paged
# for each parent. At any depth it is still one statement.
query Nested($top: Int) {
  companies(
    filter: { employees: { count: { gt: 5 } } }
    orderBy: [{ employees: { count: DESC } }]
    top: $top
  ) {
    items {
      name
      employees(orderBy: [{ hiredOn: DESC }], top: 2) {
        totalCount
        items {
          surname
          hiredOn
          address { city country }
        }
      }
    }
  }
}
`;

const ODATA = `# A filter may hold an OData expression, with functions and
# arithmetic. The same text works at /odata/Movies?$filter=
query OData {
  movies(
    filter: {
      odata: "year(releaseDate) ge 2010 and isAvailable"
    }
    orderBy: [{ rating: DESC }]
    top: 5
  ) {
    totalCount
    items { title releaseDate rating genre { name } }
  }
}
`;

const SEARCH = `# Every word must match, in any letter case.
query Search {
  employees(search: "émile", top: 3) {
    items { firstName surname email }
  }
  # You see the public bookmarks and, signed in, your own.
  bookmarks(search: "sql", top: 5) {
    totalCount
    items { title url isPublic }
  }
}
`;

const GROUPS = `# Rows are grouped by whatever you select under \`key\`.
query Groups {
  movieGroups(
    having: { count: { ge: 2 } }
    orderBy: [{ count: DESC }]
  ) {
    key { genre { name } }
    count
    avg { rating }
    max { releaseDate }
  }
}
`;

const SIGN_IN = `# Run this, and the token is sent with all that follows.
# admin may do anything, clerk is staff, and alice and bob
# are members. Choose one in the variables below.
mutation SignIn($username: String!, $password: String!) {
  login(username: $username, password: $password) {
    token
    expiresAt
    user { username roles { items { name } } }
  }
}
`;

const CREATE = `# Only staff may write: run the SignIn tab first.
# The company and its employee are made together, or not at all.
mutation Create($name: String!, $email: String!) {
  createCompany(
    input: {
      name: $name
      employees: {
        create: [{
          firstName: "Ada"
          surname: "Okafor"
          email: $email
          addressId: 1
        }]
      }
    }
  ) {
    id
    name
    employees { items { id email } }
  }
}
`;

const RENT = `# For staff: run the SignIn tab first.
# A copy can be out only once, so a second run is a CONFLICT,
# until you pass the rental's id to returnRental.
mutation Rent($stockId: Int!) {
  rentMovie(customerId: 1, stockId: $stockId) {
    id
    status
    customer { firstName lastName }
    stock { isAvailable movie { title } }
  }
}
`;

/** The tabs that the demo's playground opens with. */
export function demoTabs(password: string): PlaygroundTab[] {
  return [
    { query: FILTER },
    { query: NESTED, variables: { top: 3 } },
    { query: ODATA },
    { query: SEARCH },
    { query: GROUPS },
    { query: SIGN_IN, variables: { username: 'clerk', password } },
    { query: CREATE, variables: { name: 'Lantern Works', email: 'ada.okafor@example.com' } },
    { query: RENT, variables: { stockId: 1 } },
  ];
}
