// @ts-check
// MikroORM's native statements are its fastest, so the unit of work is used only for a hook.
const { raw } = require('@mikro-orm/core');
const { isHooked } = require('../hook');

/**
 * @typedef {{ id: number, isStaff: boolean }} Caller
 * @typedef {{ em: import('@mikro-orm/knex').SqlEntityManager, caller?: Caller }} Context
 * @typedef {{ city: string, country: string, zipCode: string }} AddressInput
 * @typedef {{ firstName: string, surname: string, email: string, addressId: number }} EmployeeInput
 */

/**
 * @template Args
 * @typedef {(root: unknown, args: Args, context: Context) => Promise<object>} Resolver
 */

/** @param {Caller | undefined} caller */
function requireStaff(caller) {
  if (!caller?.isStaff) throw new Error('Only staff may do this.');
}

/** @param {object} input */
function refuseBlanks(input) {
  if (Object.values(input).some((value) => typeof value === 'string' && value.trim() === ''))
    throw new Error('No field may be blank.');
}

/**
 * Inserts the rows in one statement, and gives them with their ids. `em.insertMany` would give only one id.
 * @param {Context['em']} em
 * @param {string} entity
 * @param {object[]} rows
 */
async function insertAll(em, entity, rows) {
  const inserted = await em.getDriver().nativeInsertMany(entity, rows, { ctx: em.getTransactionContext() });
  return rows.map((row, index) => ({ ...row, id: inserted.rows?.[index]?.id }));
}

/** @type {Resolver<{ input: AddressInput }>} */
async function createAddress(_, { input }, { em, caller }) {
  requireStaff(caller);
  refuseBlanks(input);
  if (!isHooked) return { ...input, id: await em.insert('Address', { ...input }) };
  const address = em.create('Address', input);
  await em.flush();
  return address;
}

/** @type {Resolver<{ inputs: AddressInput[] }>} */
async function createAddresses(_, { inputs }, { em, caller }) {
  requireStaff(caller);
  inputs.forEach(refuseBlanks);
  return insertAll(
    em,
    'Address',
    inputs.map((input) => ({ ...input })),
  );
}

/** @type {Resolver<{ id: number, input: { title: string } }>} */
async function updateBookmark(_, { id, input }, { em, caller }) {
  if (!caller) throw new Error('Sign in first.');
  refuseBlanks(input);
  const change = { ...input, version: raw('version + 1') };
  const update = em.qb('Bookmark').update(change).where({ id, ownerId: caller.id }).returning('*');
  const bookmark = await update.execute('get');
  if (!bookmark) throw new Error('You have no such bookmark.');
  return bookmark;
}

/** @type {Resolver<{ id: number }>} */
async function deleteAddress(_, { id }, { em, caller }) {
  requireStaff(caller);
  if ((await em.nativeDelete('Address', { id })) === 0) throw new Error('There is no such address.');
  return { id };
}

/** @type {Resolver<{ name: string, employees: EmployeeInput[] }>} */
async function createCompany(_, { name, employees }, { em, caller }) {
  requireStaff(caller);
  [{ name }, ...employees].forEach(refuseBlanks);
  return em.transactional(async (inside) => {
    const id = await inside.insert('Company', { name });
    const rows = employees.map(({ addressId, ...person }) => ({
      ...person,
      address: addressId,
      company: id,
    }));
    return { id, name, hires: await insertAll(inside, 'Employee', rows) };
  });
}

module.exports = { createAddress, createAddresses, createCompany, deleteAddress, updateBookmark };
