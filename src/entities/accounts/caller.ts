export const ROLE_NAMES = ['admin', 'staff', 'member'] as const;

export type RoleName = (typeof ROLE_NAMES)[number];

/** Who is signed in, as rules and resolvers see them. */
export interface Caller {
  readonly id: number;
  readonly username: string;
  readonly roles: readonly RoleName[];
  /** The token that the request carried; absent with Basic credentials. */
  readonly tokenId?: number;
}

/** For `@Authorized`: an admin may do all that staff may. */
export const STAFF: RoleName[] = ['staff', 'admin'];

export function isAdmin(user: Caller | null): boolean {
  return user?.roles.includes('admin') ?? false;
}

export function isStaff(user: Caller | null): boolean {
  return user?.roles.some((role) => STAFF.includes(role)) ?? false;
}
