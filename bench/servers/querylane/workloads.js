const { graphql } = require('../protocols');

const insert = graphql(`
  mutation ($city: String!, $country: String!, $zipCode: String!) {
    createAddress(input: { city: $city, country: $country, zipCode: $zipCode }) {
      id
      city
      country
      zipCode
    }
  }
`);

module.exports = {
  one: graphql(`
    query ($id: Int!) {
      employee(id: $id) {
        id
        firstName
        surname
        email
      }
    }
  `),
  list: graphql(`
    query ($after: Int!) {
      employees(filter: { id: { gt: $after } }, orderBy: [{ id: ASC }], top: 50) {
        items {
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
    }
  `),
  nested: graphql(`
    query ($after: Int!) {
      companies(filter: { id: { gt: $after } }, orderBy: [{ id: ASC }], top: 20) {
        items {
          id
          name
          employees(orderBy: [{ surname: ASC }], top: 10) {
            items {
              id
              firstName
              surname
            }
          }
        }
      }
    }
  `),
  any: graphql(`
    query ($surname: String!) {
      companies(
        filter: { employees: { any: { surname: { eq: $surname } } } }
        orderBy: [{ id: ASC }]
        top: 20
      ) {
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
      bookmarks(filter: { id: { gt: $after } }, orderBy: [{ id: ASC }], top: 20) {
        items {
          id
          url
          title
          isPublic
        }
      }
    }
  `),
  group: graphql(
    `
      query ($after: Int!, $upTo: Int!) {
        employeeGroups(filter: { companyId: { gt: $after, le: $upTo } }) {
          key {
            companyId
          }
          count
          min {
            id
          }
        }
      }
    `,
    (groups) => groups.map(({ key, count, min }) => ({ companyId: key.companyId, count, minId: min.id })),
  ),
  insert,
  update: graphql(`
    mutation ($id: Int!, $title: String!) {
      updateBookmark(id: $id, input: { title: $title }) {
        id
        title
      }
    }
  `),
  delete: graphql(`
    mutation ($id: Int!) {
      deleteAddress(id: $id) {
        id
      }
    }
  `),
  parent: graphql(`
    mutation ($name: String!, $employees: [EmployeeCreateInput!]!) {
      createCompany(input: { name: $name, employees: { create: $employees } }) {
        id
        name
        employees {
          items {
            id
            email
          }
        }
      }
    }
  `),
  bulk: graphql(`
    mutation ($addresses: [AddressCreateInput!]!) {
      createAddresses(inputs: $addresses) {
        items {
          id
        }
      }
    }
  `),
  hook: insert,
};
