// Versions 4 and 5 generate the same names. Plain lists cost them less than connections, so those are used where they can be.
const { NO_ORM_HOOKS, graphql } = require('./protocols');

const postgraphileWorkloads = {
  one: graphql(`
    query ($id: Int!) {
      employeeById(id: $id) {
        id
        firstName
        surname
        email
      }
    }
  `),
  list: graphql(`
    query ($after: Int!) {
      allEmployeesList(filter: { id: { greaterThan: $after } }, orderBy: ID_ASC, first: 50) {
        id
        firstName
        surname
        email
        company: companyByCompanyId {
          id
          name
        }
        address: addressByAddressId {
          id
          city
          country
        }
      }
    }
  `),
  nested: graphql(`
    query ($after: Int!) {
      allCompaniesList(filter: { id: { greaterThan: $after } }, orderBy: ID_ASC, first: 20) {
        id
        name
        employees: employeesByCompanyIdList(orderBy: [SURNAME_ASC, ID_ASC], first: 10) {
          id
          firstName
          surname
        }
      }
    }
  `),
  any: graphql(`
    query ($surname: String!) {
      allCompanies(
        filter: { employeesByCompanyId: { some: { surname: { equalTo: $surname } } } }
        orderBy: ID_ASC
        first: 20
      ) {
        totalCount
        nodes {
          id
          name
        }
      }
    }
  `),
  rule: graphql(`
    query ($after: Int!) {
      allBookmarksList(filter: { id: { greaterThan: $after } }, orderBy: ID_ASC, first: 20) {
        id
        url
        title
        isPublic
      }
    }
  `),
  group: graphql(
    `
      query ($after: Int!, $upTo: Int!) {
        allEmployees(filter: { companyId: { greaterThan: $after, lessThanOrEqualTo: $upTo } }) {
          groupedAggregates(groupBy: COMPANY_ID) {
            keys
            distinctCount {
              id
            }
            min {
              id
            }
          }
        }
      }
    `,
    ({ groupedAggregates }) =>
      groupedAggregates.map(({ keys, distinctCount, min }) => ({
        companyId: Number(keys[0]),
        count: Number(distinctCount.id),
        minId: min.id,
      })),
  ),
  insert: graphql(
    `
      mutation ($city: String!, $country: String!, $zipCode: String!) {
        createAddress(input: { address: { city: $city, country: $country, zipCode: $zipCode } }) {
          address {
            id
            city
            country
            zipCode
          }
        }
      }
    `,
    ({ address }) => address,
  ),
  update: graphql(
    `
      mutation ($id: Int!, $title: String!) {
        updateBookmarkById(input: { id: $id, bookmarkPatch: { title: $title } }) {
          bookmark {
            id
            title
          }
        }
      }
    `,
    ({ bookmark }) => bookmark,
  ),
  delete: graphql(`
    mutation ($id: Int!) {
      deleteAddressById(input: { id: $id }) {
        address {
          id
        }
      }
    }
  `),
  parent: graphql(
    `
      mutation ($name: String!, $employees: [NewEmployeeInput]!) {
        addCompany(input: { name: $name, employees: $employees }) {
          company {
            id
            name
            employees: employeesByCompanyIdList {
              id
              email
            }
          }
        }
      }
    `,
    ({ company }) => company,
  ),
  bulk: graphql(
    `
      mutation ($addresses: [NewAddressInput]!) {
        addAddresses(input: { addresses: $addresses }) {
          integers
        }
      }
    `,
    ({ integers }) => integers.map((id) => ({ id })),
  ),
  hook: NO_ORM_HOOKS,
};

module.exports = { postgraphileWorkloads };
