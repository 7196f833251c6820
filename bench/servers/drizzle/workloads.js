const { NO_ORM_HOOKS, graphql } = require('../protocols');

const BY_ID = 'id: { direction: asc, priority: 1 }';

module.exports = {
  one: graphql(`
    query ($id: Int!) {
      employeesSingle(where: { id: { eq: $id } }) {
        id
        firstName
        surname
        email
      }
    }
  `),
  list: graphql(`query ($after: Int!) {
    employees(where: { id: { gt: $after } }, orderBy: { ${BY_ID} }, limit: 50) {
      id firstName surname email company { id name } address { id city country }
    }
  }`),
  nested: graphql(`query ($after: Int!) {
    companies(where: { id: { gt: $after } }, orderBy: { ${BY_ID} }, limit: 20) {
      id name employees(orderBy: { surname: { direction: asc, priority: 2 }, ${BY_ID} }, limit: 10) { id firstName surname }
    }
  }`),
  any: 'its schema has no filters on relations and no counts',
  rule: 'it has no row rules',
  group: 'its schema has no aggregates',
  insert: graphql(`
    mutation ($city: String!, $country: String!, $zipCode: String!) {
      insertIntoAddressesSingle(values: { city: $city, country: $country, zipCode: $zipCode }) {
        id
        city
        country
        zipCode
      }
    }
  `),
  update: 'it has no row rules',
  delete: graphql(`
    mutation ($id: Int!) {
      deleteFromAddresses(where: { id: { eq: $id } }) {
        id
      }
    }
  `),
  parent: 'its schema has no nested inserts, and no transaction around several',
  bulk: graphql(`
    mutation ($addresses: [AddressesInsertInput!]!) {
      insertIntoAddresses(values: $addresses) {
        id
      }
    }
  `),
  hook: NO_ORM_HOOKS,
};
