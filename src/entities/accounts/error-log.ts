import { Entity, ManyToOne, type Opt, PrimaryKey, Property } from '@mikro-orm/core';
import { resource } from '../../index';
import { type Caller, isAdmin } from './caller';
import { User } from './user';

@Entity({ tableName: 'error_logs', comment: 'A recent unexpected error. Only an admin sees these.' })
export class ErrorLog {
  @PrimaryKey({ type: 'integer', comment: 'Identifies the entry. Later entries have higher ids.' })
  id!: number;

  @Property({
    type: 'string',
    length: 64,
    comment: 'The id that the caller was given in place of the details.',
  })
  errorId!: string;

  @Property({ type: 'datetime', onCreate: () => new Date(), comment: 'When it happened.' })
  createdAt!: Opt<Date>;

  @Property({ type: 'text', comment: 'What went wrong.' })
  message!: string;

  @Property({ type: 'text', nullable: true, comment: 'Where in the code it went wrong.' })
  stack?: string | null;

  @ManyToOne({
    entity: () => User,
    nullable: true,
    deleteRule: 'set null',
    comment: 'Who made the request, if they were signed in.',
  })
  user?: User | null;
}

export const errorLogResource = resource<ErrorLog, Caller>(ErrorLog, {
  access: { read: isAdmin },
  search: ['errorId', 'message'],
  uniformDates: true,
});
