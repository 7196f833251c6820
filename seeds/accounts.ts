import { ROLE_NAMES, type RoleName } from '../src/entities/accounts/caller';
import { User } from '../src/entities/accounts/user';
import { DAY, PRESENT } from './calendar';
import { type Table, table } from './table';

export const DEMO_PASSWORD = 'demo-password';

/** The demo accounts, in the form in which rules see a caller. */
export const DEMO_USERS = {
  admin: { id: 1, username: 'admin', roles: ['admin'] },
  clerk: { id: 2, username: 'clerk', roles: ['staff'] },
  alice: { id: 3, username: 'alice', roles: ['member'] },
  bob: { id: 4, username: 'bob', roles: ['member'] },
} as const;

const FULL_NAMES = { admin: 'Site Admin', clerk: 'Front Desk', alice: 'Alice Moreau', bob: null };

export function accountTables(passwordHash: string): Table[] {
  const users = Object.values(DEMO_USERS);
  return [
    table(
      User,
      users.map(({ id, username }) => ({
        id,
        username,
        email: `${username}@example.com`,
        fullName: FULL_NAMES[username],
        passwordHash,
        createdAt: new Date(PRESENT - (800 - id) * DAY),
      })),
    ),
    {
      entity: 'user_roles',
      rows: users.map(({ id, roles: [role] }) => ({ user_id: id, role_id: roleId(role) })),
    },
  ];
}

/** The first migration adds the roles in this order. */
function roleId(name: RoleName): number {
  return ROLE_NAMES.indexOf(name) + 1;
}
