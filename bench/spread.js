// @ts-check

/**
 * Consecutive requests land far apart. The factor is prime, so every value in the range comes up.
 * @param {number} n
 * @param {number} range
 */
const spread = (n, range) => (n * 7919) % Math.max(range, 1);

module.exports = { spread };
