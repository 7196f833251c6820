import { Arg, Authorized, Ctx, Int, Mutation, Resolver } from 'type-graphql';
import { STAFF } from '../../entities/accounts/caller';
import { Company } from '../../entities/directory/company';
import { Employee } from '../../entities/directory/employee';
import { ApiError, BoundTo, type KeyOf } from '../../index';
import type { AppContext } from '../context';

/** Moves the entity's complaints about `firstName` to the argument that gave it. */
function blameName(error: unknown): never {
  if (!(error instanceof ApiError) || !error.extensions.issues) throw error;
  const reword = (message: string): string => message.replaceAll('firstName', 'name');
  const issues = error.extensions.issues.map(({ path, message }) =>
    path[0] === 'firstName' ? { path: ['name'], message: reword(message) } : { path, message },
  );
  throw new ApiError(error.code, reword(error.message), { issues, status: error.status });
}

@Resolver()
export class DirectoryResolver {
  @Authorized(STAFF)
  @BoundTo(() => Company, 'companyId')
  @Mutation(() => Employee, { description: 'Adds an employee to a company. For staff.' })
  addCompanyEmployee(
    @Arg('companyId', () => Int, { description: 'The employer.' }) companyId: number,
    @Arg('name', () => String, { description: 'The given name.' }) firstName: string,
    @Arg('surname', () => String, { description: 'The family name.' }) surname: string,
    @Arg('email', () => String, { description: 'The work address.' }) email: string,
    @Arg('addressId', () => Int, { description: 'Where the employee lives.' }) addressId: number,
    @Ctx() context: AppContext,
  ): Promise<KeyOf<Employee>> {
    return context.create(Employee, { companyId, firstName, surname, email, addressId }).catch(blameName);
  }
}
