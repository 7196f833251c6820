import { Entity, type Opt, PrimaryKey, Property } from '@mikro-orm/core';

/** What every entity that can be changed has. */
@Entity({ abstract: true })
export abstract class Editable {
  @PrimaryKey({ type: 'integer', comment: 'Identifies it. An id is never used again.' })
  id!: number;

  @Property({
    type: 'integer',
    version: true,
    comment:
      'Goes up with each change. Pass it as `ifVersion` so as not to overwrite a change you have not seen.',
  })
  version!: Opt<number>;
}
