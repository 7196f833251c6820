import { Entity, type EntityClass, ManyToOne } from '@mikro-orm/core';
import type { FieldOptions } from '../../index';
import type { Caller } from '../accounts/caller';
import { User } from '../accounts/user';
import { Editable } from '../editable';

/** Something that belongs to one user. */
@Entity({ abstract: true })
export abstract class Owned extends Editable {
  @ManyToOne({ entity: () => User, deleteRule: 'cascade', comment: 'The user who made it.' })
  owner!: User;
}

export function ownRows(user: Caller | null): false | { ownerId: { eq: number } } {
  return user !== null && { ownerId: { eq: user.id } };
}

/** The owner is whoever creates the row, and never changes. */
export const ownerField = { write: false, default: (user: Caller | null): number | undefined => user?.id };

/** The board, or tag, of a bookmark that was given none. */
export const DEFAULT_TITLE = 'General';

/** Links the caller's board or tag "General", which is made if they have none. */
export function generalByDefault(entity: EntityClass<Owned & { title: string }>): FieldOptions<Caller> {
  return {
    async defaultLink(user, em) {
      if (!user) return null;
      const row = { owner: user.id, title: DEFAULT_TITLE };
      const find = (): Promise<{ id: number } | null> =>
        em.createQueryBuilder(entity).select('id').where(row).execute('get');
      const found = await find();
      if (found) return found;
      // Another request may be making it right now.
      await em.createQueryBuilder(entity).insert(row).onConflict().ignore().execute('run');
      return find();
    },
  };
}
