import { join } from 'node:path';

/** A path inside the folder of public test data, which the repository does not hold. */
export function testData(...path: string[]): string {
  const folder = process.env.QUERYLANE_TEST_DATA;
  if (!folder) throw new Error(`Set QUERYLANE_TEST_DATA to the folder that holds ${path[0]}/.`);
  return join(folder, ...path);
}
