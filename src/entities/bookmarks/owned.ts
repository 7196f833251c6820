import { Entity, ManyToOne } from '@mikro-orm/core';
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
