import type { Caller } from '../entities/accounts/caller';
import type { Context } from '../index';

export type AppContext = Context<Caller>;

/** The context behind `@Authorized`. */
export type SignedInContext = AppContext & { readonly user: Caller };
