import { Collection, Entity, ManyToMany, PrimaryKey, Property } from '@mikro-orm/core';
import { resource } from '../../index';
import { type Caller, isAdmin, type RoleName } from './caller';
import type { User } from './user';

@Entity({
  tableName: 'roles',
  comment: 'A set of things that a user may do. You see your own; an admin sees all.',
})
export class Role {
  @PrimaryKey({ type: 'integer', comment: 'Identifies the role.' })
  id!: number;

  @Property({ type: 'string', length: 32, unique: true, comment: '`admin`, `staff` or `member`.' })
  name!: RoleName;

  @ManyToMany({ entity: 'User', mappedBy: 'roles', comment: 'The users who have the role.' })
  users = new Collection<User>(this);
}

export const roleResource = resource<Role, Caller>(Role, {
  access: { read: (user) => isAdmin(user) || (user !== null && { users: { any: { id: { eq: user.id } } } }) },
  search: ['name'],
  uniformDates: true,
});
