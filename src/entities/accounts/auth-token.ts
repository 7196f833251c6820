import { Entity, ManyToOne, type Opt, PrimaryKey, Property } from '@mikro-orm/core';
import { User } from './user';

@Entity({ tableName: 'auth_tokens', comment: 'A sign-in. It is in no schema.' })
export class AuthToken {
  @PrimaryKey({ type: 'integer', comment: 'Identifies the sign-in.' })
  id!: number;

  @Property({ type: 'string', length: 64, unique: true, comment: 'The SHA-256 of the bearer token.' })
  tokenHash!: string;

  @ManyToOne({ entity: () => User, deleteRule: 'cascade', comment: 'Who signed in.' })
  user!: User;

  @Property({ type: 'datetime', onCreate: () => new Date(), comment: 'When the token was issued.' })
  createdAt!: Opt<Date>;

  @Property({ type: 'datetime', comment: 'When the token stops working.' })
  expiresAt!: Date;
}
