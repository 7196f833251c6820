import type { MikroORM } from '@mikro-orm/core';
import type { Limits } from '../limits';
import type { Model } from '../model/model';
import type { Database } from '../sql/database';

/** What all requests to one API share. */
export interface Engine {
  readonly model: Model;
  readonly database: Database;
  readonly orm: MikroORM;
  readonly limits: Limits;
  /** Logs an unexpected error and gives the id under which it can be found. */
  readonly reportError: (error: unknown, user: unknown) => string;
}
