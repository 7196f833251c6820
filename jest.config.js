// Nothing may depend on the zone of the process, so tests run in an awkward one.
process.env.TZ = 'America/St_Johns';

const shared = {
  transform: { '\\.ts$': '@swc/jest' },
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/bench/'],
};

module.exports = {
  testTimeout: 60_000,
  // Jest's default leaves one core idle, which on two cores is half of them.
  maxWorkers: '100%',
  projects: [
    {
      ...shared,
      displayName: 'main',
      testMatch: ['<rootDir>/test/**/*.test.ts'],
      testPathIgnorePatterns: ['<rootDir>/test/slow/', '<rootDir>/test/external/'],
    },
    { ...shared, displayName: 'slow', testMatch: ['<rootDir>/test/slow/**/*.test.ts'] },
    { ...shared, displayName: 'external', testMatch: ['<rootDir>/test/external/**/*.test.ts'] },
  ],
};
