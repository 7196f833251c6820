// @ts-check
// For `querylane serve --config`: the bundled apps, with a hook on addresses.
const path = require('node:path');
const { BeforeCreate } = require('@mikro-orm/core');
const { ROOT } = require('../../paths');
const { capitaliseCountry } = require('../hook');
const { POOL_SIZE, location } = require('../settings');

/** @param {string} file */
const built = (file) => require(path.join(ROOT, 'dist/src', file));

/** @type {typeof import('../../../src/apps')} */
const { bundledApps, entities } = built('apps');
/** @type {typeof import('../../../src/entities/directory/address')} */
const { Address } = built('entities/directory/address');
/** @type {typeof import('../../../src/orm/open')} */
const { openOrm } = built('orm/open');

Object.assign(Address.prototype, {
  /** @this {{ country: string }} */
  capitaliseCountry() {
    capitaliseCountry(this);
  },
});
BeforeCreate()(Address.prototype, 'capitaliseCountry');

module.exports = async () => ({
  ...bundledApps,
  orm: await openOrm(location, { entities, poolSize: POOL_SIZE }),
});
