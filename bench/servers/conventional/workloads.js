const { graphql } = require('../protocols');
const { one, insert, update, delete: remove } = require('../querylane/workloads');

module.exports = {
  one,
  list: graphql(`
    query ($after: Int!) {
      employees(after: $after, top: 50) {
        id
        firstName
        surname
        email
        company {
          id
          name
        }
        address {
          id
          city
          country
        }
      }
    }
  `),
  nested: graphql(`
    query ($after: Int!) {
      companies(after: $after, top: 20) {
        id
        name
        employees(top: 10) {
          id
          firstName
          surname
        }
      }
    }
  `),
  any: graphql(`
    query ($surname: String!) {
      employers(surname: $surname, top: 20) {
        totalCount
        items {
          id
          name
        }
      }
    }
  `),
  rule: graphql(`
    query ($after: Int!) {
      bookmarks(after: $after, top: 20) {
        id
        url
        title
        isPublic
      }
    }
  `),
  group: graphql(`
    query ($after: Int!, $upTo: Int!) {
      headcounts(after: $after, upTo: $upTo) {
        companyId
        count
        minId
      }
    }
  `),
  insert,
  update,
  delete: remove,
  parent: graphql(`
    mutation ($name: String!, $employees: [EmployeeInput!]!) {
      createCompany(name: $name, employees: $employees) {
        id
        name
        employees: hires {
          id
          email
        }
      }
    }
  `),
  bulk: graphql(`
    mutation ($addresses: [AddressInput!]!) {
      createAddresses(inputs: $addresses) {
        id
      }
    }
  `),
  hook: insert,
};
