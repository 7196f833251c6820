import { Collection, Entity, ManyToMany, type Opt, Property, Unique } from '@mikro-orm/core';
import { IsEmail, IsOptional, Matches } from 'class-validator';
import { resource } from '../../index';
import { Editable } from '../editable';
import { IsNotBlank } from '../validators';
import { type Caller, isAdmin } from './caller';
import { Role } from './role';

/** ASCII only: both databases fold its case alike, and no name can pass for another. */
export const USERNAME = /^[A-Za-z\d][\w.-]{0,31}$/;

export function IsUsername(): PropertyDecorator {
  return Matches(USERNAME, {
    message:
      '$property must be 1 to 32 letters, digits, dots, hyphens or underscores, and start with a letter or digit',
  });
}

/** An account of the bundled apps, for an app's own entities to refer to. */
@Entity({ tableName: 'users', comment: 'An account. You see your own; an admin sees all.' })
// The index is on `lower(username)`, which is also how to look a user up.
@Unique({ name: 'users_username_unique', properties: ['username'] })
export class User extends Editable {
  @IsUsername()
  @Property({ type: 'string', length: 32, comment: 'The name to sign in with, unique in any letter case.' })
  username!: string;

  @IsEmail()
  @Property({ type: 'string', length: 254, comment: 'Where the user can be reached.' })
  email!: string;

  @IsOptional()
  @IsNotBlank()
  @Property({ type: 'string', length: 100, nullable: true, comment: 'The name to show.' })
  fullName?: string | null;

  @Property({ type: 'string', length: 255, hidden: true, comment: 'The salted scrypt hash of the password.' })
  passwordHash!: string;

  @Property({
    type: 'boolean',
    default: false,
    comment: 'Whether an admin has barred the user from signing in.',
  })
  isLocked: Opt<boolean> = false;

  @Property({ type: 'datetime', onCreate: () => new Date(), comment: 'When the account was made.' })
  createdAt!: Opt<Date>;

  @ManyToMany({
    entity: () => Role,
    inversedBy: 'users',
    pivotTable: 'user_roles',
    comment: 'What the user may do.',
  })
  roles = new Collection<Role>(this);
}

function oneselfOrAdmin(user: Caller | null): boolean | { id: { eq: number } } {
  return isAdmin(user) || (user !== null && { id: { eq: user.id } });
}

export const userResource = resource<User, Caller>(User, {
  access: { read: oneselfOrAdmin, update: oneselfOrAdmin },
  fields: {
    username: { write: false },
    passwordHash: { read: false, write: false },
    isLocked: { write: false },
    createdAt: { write: false },
    roles: { write: false },
  },
  search: ['username', 'email', 'fullName'],
  uniformDates: true,
});
