const { EntitySchema } = require('@mikro-orm/core');
const { capitaliseCountry, isHooked } = require('../hook');

function entity(name, tableName, properties, hooks = {}) {
  const id = { type: 'integer', primary: true };
  const version = { type: 'integer', version: true };
  return new EntitySchema({ name, tableName, properties: { id, version, ...properties }, hooks });
}

const text = () => ({ type: 'string' });

const addressHooks = isHooked ? { beforeCreate: [(event) => capitaliseCountry(event.entity)] } : {};

module.exports = [
  entity('Company', 'companies', { name: text() }),
  entity('Address', 'addresses', { city: text(), country: text(), zipCode: text() }, addressHooks),
  entity('Employee', 'employees', {
    firstName: text(),
    surname: text(),
    email: text(),
    company: { kind: 'm:1', entity: 'Company' },
    address: { kind: 'm:1', entity: 'Address' },
  }),
  entity('Bookmark', 'bookmarks', {
    url: text(),
    title: text(),
    isPublic: { type: 'boolean' },
    ownerId: { type: 'integer' },
  }),
];
