import { Entity, PrimaryKey, PrimaryKeyProp, Property } from '@mikro-orm/core';

@Entity({
  tableName: 'login_throttles',
  comment: 'A count of recent sign-in attempts, which all servers share. It is in no schema.',
})
export class LoginThrottle {
  [PrimaryKeyProp]?: 'key';

  @PrimaryKey({ type: 'string', length: 255, comment: 'What is counted, such as a username or an address.' })
  key!: string;

  @Property({ type: 'integer', comment: 'How many attempts have been counted.' })
  attempts!: number;

  @Property({ type: 'datetime', comment: 'When the count starts again.' })
  expiresAt!: Date;
}
