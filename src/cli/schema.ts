import { printSchema } from 'graphql';
import { printCsdl } from '../odata/service';
import { createCore } from '../server/core';
import type { SourceFlags } from './flags';
import { openSource } from './source';

/** `querylane schema` */
export async function schema(flags: SourceFlags & { readonly format: 'sdl' | 'csdl' }): Promise<void> {
  const isApps = flags.apps === true || (flags.db === undefined && flags.config === undefined);
  // The bundled apps' schema is the same on any database, so none is touched.
  const { model, options } = await openSource(isApps ? { ...flags, apps: true, db: ':memory:' } : flags);
  try {
    const core = await createCore(model, options);
    await core.engine.database.close();
    console.log(
      flags.format === 'sdl' ? printSchema(core.schema) : printCsdl(model, core.operations, '4.0').trimEnd(),
    );
  } finally {
    await options.orm.close();
  }
}
