import type { EntityManager } from '@mikro-orm/core';
import { IsEmail, Length, validate } from 'class-validator';
import { Field, InputType } from 'type-graphql';
import { ROLE_NAMES, type RoleName } from '../../entities/accounts/caller';
import { hashPassword } from '../../entities/accounts/password';
import { Role } from '../../entities/accounts/role';
import { IsUsername, User } from '../../entities/accounts/user';
import { ApiError } from '../../index';
import { findUser } from './credentials';

export function IsPassword(): PropertyDecorator {
  return Length(8, 1024, { message: '$property must be $constraint1 to $constraint2 characters long' });
}

@InputType({ description: 'A new account.' })
export class RegisterInput {
  @IsUsername()
  @Field(() => String, { description: 'Up to 32 letters, digits, dots, hyphens and underscores.' })
  username!: string;

  @IsEmail()
  @Field(() => String, { description: 'Where you can be reached.' })
  email!: string;

  @IsPassword()
  @Field(() => String, { description: 'At least 8 characters.' })
  password!: string;
}

/** The roles with these names, which were given as `roles`. */
export async function findRoles(em: EntityManager, names: readonly string[]): Promise<Role[]> {
  const issues = names.flatMap((name, index) =>
    ROLE_NAMES.includes(name as RoleName)
      ? []
      : { path: ['roles', index], message: `A role must be one of ${ROLE_NAMES.join(', ')}.` },
  );
  if (issues[0]) throw new ApiError('BAD_USER_INPUT', issues[0].message, { issues });
  return em.find(Role, { name: [...new Set(names)] as RoleName[] });
}

export async function insertUser(
  em: EntityManager,
  { username, email }: RegisterInput,
  passwordHash: string,
  roleNames: readonly string[],
): Promise<User> {
  const roles = await findRoles(em, roleNames);
  if (await findUser(em, username)) {
    const message = `The username '${username}' is taken.`;
    throw new ApiError('CONFLICT', message, { issues: [{ path: ['input', 'username'], message }] });
  }
  const user = em.create(User, { username, email, passwordHash, roles });
  await em.flush();
  return user;
}

/** Makes an account with any roles, such as the first admin. A refusal is an `ApiError` that says why. */
export async function addUser(
  orm: { readonly em: EntityManager },
  {
    roles = ['member'],
    ...account
  }: Readonly<Record<keyof RegisterInput, string>> & { readonly roles?: readonly string[] },
): Promise<User> {
  const input = Object.assign(new RegisterInput(), account);
  const problems = (await validate(input)).flatMap(({ constraints = {} }) => Object.values(constraints));
  if (problems.length > 0) throw new ApiError('BAD_USER_INPUT', `${problems.join('; ')}.`);
  const passwordHash = await hashPassword(input.password);
  return orm.em.fork().transactional((em) => insertUser(em, input, passwordHash, roles));
}
