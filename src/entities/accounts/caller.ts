export const ROLE_NAMES = ['admin', 'staff', 'member'] as const;

export type RoleName = (typeof ROLE_NAMES)[number];

/** Who is signed in, as rules and resolvers see them. */
export interface Caller {
  readonly id: number;
  readonly username: string;
  readonly roles: readonly RoleName[];
}

export function isAdmin(user: Caller | null): boolean {
  return user?.roles.includes('admin') ?? false;
}

/** An admin may do all that staff may. */
export function isStaff(user: Caller | null): boolean {
  return isAdmin(user) || (user?.roles.includes('staff') ?? false);
}
