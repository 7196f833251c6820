import { Arg, Args, ArgsType, Authorized, Ctx, Field, Mutation, Query, Resolver } from 'type-graphql';
import { AuthToken } from '../../entities/accounts/auth-token';
import { hashPassword } from '../../entities/accounts/password';
import { User } from '../../entities/accounts/user';
import { ApiError, Prepared } from '../../index';
import type { AppContext, SignedInContext } from '../context';
import { insertUser, IsPassword, RegisterInput } from './add-user';
import { checkPassword, countPassword, holdUser, wrongCredentials, type Proof } from './credentials';
import { countRegistration } from './throttle';
import { deleteExpiredTokens, signIn, SignIn } from './tokens';

@ArgsType()
class LoginArgs {
  @Field(() => String, { description: 'In any letter case.' })
  username!: string;

  @Field(() => String, { description: 'The password of that account.' })
  password!: string;
}

@ArgsType()
class ChangePasswordArgs {
  @Field(() => String, { description: 'The password until now.' })
  currentPassword!: string;

  @IsPassword()
  @Field(() => String, { description: 'At least 8 characters.' })
  newPassword!: string;
}

interface PasswordChange {
  readonly proof: Proof;
  readonly newHash: string;
}

async function hashNewAccount({ input }: { input: RegisterInput }, context: AppContext): Promise<string> {
  countPassword(context);
  await countRegistration(context);
  return hashPassword(input.password);
}

async function proveLogin({ username, password }: LoginArgs, context: AppContext): Promise<Proof> {
  const proof = await checkPassword(context, username, password);
  if (!proof) throw wrongCredentials();
  await deleteExpiredTokens(context);
  return proof;
}

/** Not `UNAUTHENTICATED`, which a client would take for the end of its sign-in. */
function wrongCurrentPassword(): ApiError {
  const message = 'The current password is wrong.';
  return new ApiError('BAD_USER_INPUT', message, { issues: [{ path: ['currentPassword'], message }] });
}

async function proveChange(args: ChangePasswordArgs, context: AppContext): Promise<PasswordChange> {
  const proof = await checkPassword(context, context.user?.username ?? '', args.currentPassword);
  if (!proof) throw wrongCurrentPassword();
  return { proof, newHash: await hashPassword(args.newPassword) };
}

/** What users do with their own accounts. Passwords are hashed in `@Prepared` work, outside the transaction. */
@Resolver()
export class AccountResolver {
  @Query(() => User, { nullable: true, description: 'Who is signed in, or null.' })
  me(@Ctx() { user }: AppContext): number | undefined {
    return user?.id;
  }

  @Mutation(() => SignIn, { description: 'Makes an account with the role `member`, and signs in.' })
  async register(
    @Arg('input', () => RegisterInput, { description: 'The new account.' }) input: RegisterInput,
    @Prepared(hashNewAccount) passwordHash: string,
    @Ctx() context: AppContext,
  ): Promise<SignIn> {
    return signIn(context, await insertUser(context.em, input, passwordHash, ['member']));
  }

  @Mutation(() => SignIn, { description: 'Signs in. Repeated failures are refused for a while.' })
  async login(
    @Args(() => LoginArgs) _args: LoginArgs,
    @Prepared(proveLogin) proof: Proof,
    @Ctx() context: AppContext,
  ): Promise<SignIn> {
    const user = await holdUser(context.em, proof);
    if (!user) throw wrongCredentials();
    return signIn(context, user);
  }

  @Authorized()
  @Mutation(() => Boolean, { description: 'Ends the token that the request carries. False if it has none.' })
  async logout(@Ctx() { em, user }: SignedInContext): Promise<boolean> {
    return user.tokenId !== undefined && (await em.nativeDelete(AuthToken, { id: user.tokenId })) > 0;
  }

  @Authorized()
  @Mutation(() => SignIn, { description: 'Ends the token that the request carries, and gives a new one.' })
  async refreshToken(@Ctx() context: SignedInContext): Promise<SignIn> {
    if (context.user.tokenId === undefined)
      throw new ApiError('BAD_USER_INPUT', "The request has no token to refresh. Get one with 'login'.");
    const user = await holdUser(context.em, { id: context.user.id });
    if (user && (await this.logout(context))) return signIn(context, user);
    throw new ApiError('UNAUTHENTICATED', 'The token has been ended. Sign in again.');
  }

  @Authorized()
  @Mutation(() => Boolean, { description: 'Sets a new password, and ends all your other tokens.' })
  async changePassword(
    @Args(() => ChangePasswordArgs) _args: ChangePasswordArgs,
    @Prepared(proveChange) { proof, newHash }: PasswordChange,
    @Ctx() { em, user: { tokenId } }: SignedInContext,
  ): Promise<boolean> {
    const user = await holdUser(em, proof);
    if (!user) throw wrongCurrentPassword();
    user.passwordHash = newHash;
    await em.nativeDelete(AuthToken, { user, ...(tokenId === undefined ? {} : { id: { $ne: tokenId } }) });
    return true;
  }
}
