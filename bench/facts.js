/** What the workloads need to know about the data, to choose arguments that find rows. */
async function readFacts({ query }) {
  const count = async (table) => Number((await query(`select count(*) as n from ${table}`))[0].n);
  const surnames = await query('select distinct surname from employees order by surname');
  const users = await query('select id, username from users');
  return {
    employees: await count('employees'),
    companies: await count('companies'),
    addresses: await count('addresses'),
    bookmarks: await count('bookmarks'),
    surnames: surnames.map(({ surname }) => surname),
    users: Object.fromEntries(
      users.map((user) => [user.username, { ...user, isStaff: user.username === 'clerk' }]),
    ),
  };
}

module.exports = { readFacts };
