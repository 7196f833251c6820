import type { Dialect } from './dialect';

/** A statement whose result is one row with one column: JSON text, or null. No row counts as null. */
export interface StatementText {
  readonly text: string;
  /**
   * The same statement with the dialect's checkpoint in every scan, for a database that cannot be
   * interrupted from outside. Equal to `text` where there is no need, as in a lookup by key.
   */
  readonly interruptibleText: string;
}

/** A parameter as the dialect encodes it for its driver. */
export type SqlValue =
  string | number | bigint | boolean | Buffer | null | readonly (string | number | boolean)[];

/** A statement of a write, with its values. */
export interface Command {
  readonly statement: StatementText;
  readonly values: readonly SqlValue[];
}

export interface Outcome {
  /** The first column of each row that the statement gave. */
  readonly rows: readonly (string | null)[];
  /** The database's own count of the rows that it wrote. */
  readonly count: number;
}

export interface ReadOptions {
  /** The ORM transaction to read in. Without one, a read sees only committed rows. */
  readonly transaction?: object;
  /** A {@link Database.writePosition} that a replica must have reached to answer; `primary` rules replicas out. */
  readonly notBefore?: string;
  /** Whether the client has gone, so that a read still waiting for its turn can be dropped. */
  readonly isAbandoned?: () => boolean;
}

/** Runs statements on the driver itself. Failures that are neither bugs nor refusals of a write are `ApiError`s. */
export interface Database {
  readonly dialect: Dialect;
  read(statement: StatementText, values: readonly SqlValue[], options: ReadOptions): Promise<string | null>;
  /** Holds every statement of an ORM transaction to the timeout, where the database can do that. */
  limitTransaction?(transaction: object): Promise<void>;
  /** Runs statements in an ORM transaction, in one flight. It throws the driver's errors as they are. */
  write(commands: readonly Command[], transaction: object): Promise<Outcome[]>;
  /**
   * Runs statements as a transaction of their own, in one flight. Undefined means that one was refused, and that
   * nothing is changed. Absent where the driver cannot do it.
   */
  writeAlone?(commands: readonly Command[]): Promise<Outcome[] | undefined>;
  /** A token for all that is committed now, or undefined where there are no replicas to lag behind it. */
  writePosition(): Promise<string | undefined>;
  /** Rejects unless the database answers. */
  ping(): Promise<void>;
  /** Closes the connections that it opened itself. The ORM's stay open. */
  close(): Promise<void>;
}
