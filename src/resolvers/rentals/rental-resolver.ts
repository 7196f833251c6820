import { Arg, Authorized, Ctx, Int, Mutation, Resolver } from 'type-graphql';
import { STAFF } from '../../entities/accounts/caller';
import { Customer } from '../../entities/rentals/customer';
import { Rental, RentalStatus } from '../../entities/rentals/rental';
import { Stock } from '../../entities/rentals/stock';
import { ApiError, BoundTo } from '../../index';
import type { AppContext } from '../context';
import { notFound } from '../not-found';

/** Each change is one conditional update, so of two at the same time exactly one finds its row. */
@Authorized(STAFF)
@Resolver()
export class RentalResolver {
  @BoundTo(() => Customer, 'customerId')
  @Mutation(() => Rental, {
    description: 'Lends a copy to a customer. A copy that is out gives `CONFLICT`. For staff.',
  })
  async rentMovie(
    @Arg('customerId', () => Int, { description: 'Who takes the copy.' }) customerId: number,
    @Arg('stockId', () => Int, { description: 'The copy to lend.' }) stockId: number,
    @Ctx() { em }: AppContext,
  ): Promise<Rental> {
    if ((await em.count(Customer, { id: customerId })) === 0)
      throw notFound('customer', 'customerId', customerId);
    if ((await em.nativeUpdate(Stock, { id: stockId, isAvailable: true }, { isAvailable: false })) > 0)
      return em.create(Rental, { customer: customerId, stock: stockId });
    if ((await em.count(Stock, { id: stockId })) === 0) throw notFound('copy', 'stockId', stockId);
    throw new ApiError('CONFLICT', `Copy ${stockId} is already rented out. Choose another copy.`);
  }

  @BoundTo(() => Rental, 'id')
  @Mutation(() => Rental, {
    description: 'Puts a rented copy back on the shelf. A second return gives `CONFLICT`. For staff.',
  })
  async returnRental(
    @Arg('id', () => Int, { description: 'The rental that ends.' }) id: number,
    @Ctx() context: AppContext,
  ): Promise<number> {
    const { em } = context;
    const rental = await context.findOne(Rental, {
      select: { stock: { id: true } },
      filter: { id: { eq: id } },
    });
    if (!rental) throw notFound('rental', 'id', id);
    const returned = { status: RentalStatus.RETURNED, returnedAt: new Date() };
    if ((await em.nativeUpdate(Rental, { id, status: RentalStatus.BORROWED }, returned)) === 0)
      throw new ApiError('CONFLICT', `Rental ${id} has already been returned.`);
    await em.nativeUpdate(Stock, { id: rental.stock.id }, { isAvailable: true });
    return id;
  }
}
