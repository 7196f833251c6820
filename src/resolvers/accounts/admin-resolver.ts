import { LockMode, type EntityManager } from '@mikro-orm/core';
import { Arg, Authorized, Ctx, Int, Mutation, Resolver } from 'type-graphql';
import { AuthToken } from '../../entities/accounts/auth-token';
import { Role } from '../../entities/accounts/role';
import { User } from '../../entities/accounts/user';
import { ApiError, BoundTo } from '../../index';
import type { AppContext } from '../context';
import { notFound } from '../not-found';
import { findRoles } from './add-user';

/** Changes a user, unless that leaves no admin who can sign in. */
async function changeUser(
  em: EntityManager,
  id: number,
  change: (user: User) => Promise<void>,
): Promise<User> {
  // Two admins who remove each other would each still count the other. This row makes them take turns.
  await em.findOneOrFail(Role, { name: 'admin' }, { lockMode: LockMode.PESSIMISTIC_WRITE });
  const user = await em.findOne(User, { id }, { lockMode: LockMode.PESSIMISTIC_WRITE, refresh: true });
  if (!user) throw notFound('user', 'userId', id);
  await change(user);
  await em.flush();
  if ((await em.count(User, { isLocked: false, roles: { name: 'admin' } })) > 0) return user;
  throw new ApiError('CONFLICT', `'${user.username}' is the last admin. Make someone else an admin first.`);
}

@Authorized('admin')
@Resolver()
export class AdminResolver {
  @BoundTo(() => User, 'userId')
  @Mutation(() => User, { description: "Replaces a user's roles. For admins." })
  setUserRoles(
    @Arg('userId', () => Int, { description: 'Whose roles to set.' }) userId: number,
    @Arg('roles', () => [String], { description: 'Any of `admin`, `staff` and `member`.' }) names: string[],
    @Ctx() { em, trusted }: AppContext,
  ): Promise<User> {
    return changeUser(em, userId, async ({ id }) => {
      const connect = await findRoles(em, names);
      const disconnect = (await em.findAll(Role)).filter((role) => !connect.includes(role));
      const keysOf = (roles: Role[]): { id: number }[] => roles.map((role) => ({ id: role.id }));
      // Unlike the unit of work, this raises the user's version.
      await trusted.update(
        User,
        { id },
        { roles: { connect: keysOf(connect), disconnect: keysOf(disconnect) } },
      );
    });
  }

  @BoundTo(() => User, 'userId')
  @Mutation(() => User, {
    description: 'Locks a user out and ends their tokens, or lets them in again. For admins.',
  })
  setUserLocked(
    @Arg('userId', () => Int, { description: 'Whom to lock or unlock.' }) userId: number,
    @Arg('isLocked', () => Boolean, { description: 'False unlocks.' }) isLocked: boolean,
    @Ctx() { em }: AppContext,
  ): Promise<User> {
    return changeUser(em, userId, async (user) => {
      user.isLocked = isLocked;
      if (isLocked) await em.nativeDelete(AuthToken, { user });
    });
  }
}
