import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import Ajv from 'ajv';
import { resource } from '../../src';
import { openApp } from '../model/fixture';
import { Buyer, entities, Line, Order, Product, RegionTotal } from '../model/shop';
import { Client } from '../odata/client';
import { openFixture } from '../query/support/fixture';
import { randomWorld } from '../query/support/world';
import { openDemoApi } from '../support/api';
import { testData } from '../support/test-data';

const jsonSchema = JSON.parse(readFileSync(testData('odata-csdl', 'csdl.schema.json'), 'utf8'));
const validateJson = new Ajv({ strict: false, logger: false }).compile(jsonSchema);

function validateXml(input: string): void {
  execFileSync('xmllint', ['--nonet', '--noout', '--schema', testData('odata-csdl', 'edmx.xsd'), '-'], {
    input,
    stdio: 'pipe',
  });
}

async function openShop() {
  const app = await openApp({ entities });
  const options = {
    access: { read: true },
    description: 'Has <markup> & "quotes",\na line break and \u0001.',
  };
  const api = await app.serve(
    ...[Buyer, Product, Order, Line, RegionTotal].map((entity) => resource<object, unknown>(entity, options)),
  );
  return { ...api, close: () => app.close() };
}

test.each([
  ['the bundled apps', () => openDemoApi()],
  ['every kind of value', () => openFixture(randomWorld(1))],
  ['composite keys, complex values and a view without a key', openShop],
])('the metadata of %s validates against the OASIS schemas', async (_, open) => {
  const api = await open();
  try {
    const odata = new Client(api);
    for (const version of ['4.0', '4.01']) {
      const { text } = await odata.get('$metadata', { headers: { 'odata-maxversion': version } });
      validateXml(text);
      expect(() => validateXml(text.replace('<Property ', '<Property Odd="1" '))).toThrow('Odd');
      // The schemas do not check that a name leads anywhere.
      for (const [, name] of text.matchAll(/[("]Querylane\.(\w+)/g))
        expect(text).toContain(` Name="${name}"`);
    }
    const json = await odata.json('$metadata?$format=json');
    expect(validateJson(json) || validateJson.errors).toBe(true);
  } finally {
    await api.close();
  }
});
