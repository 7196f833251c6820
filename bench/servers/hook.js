// @ts-check
// The hook that a server gives its addresses, when it is started for the workload that has one.

/** @param {{ country: string }} address */
function capitaliseCountry(address) {
  address.country = address.country.toUpperCase();
}

module.exports = { capitaliseCountry, isHooked: process.env.BENCH_HOOKED === 'true' };
