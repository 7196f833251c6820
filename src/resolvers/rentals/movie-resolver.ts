import { Max, Min } from 'class-validator';
import {
  Arg,
  Args,
  ArgsType,
  Authorized,
  Ctx,
  Field,
  FieldResolver,
  Int,
  Mutation,
  ObjectType,
  Query,
  Resolver,
  Root,
} from 'type-graphql';
import { STAFF } from '../../entities/accounts/caller';
import { Movie } from '../../entities/rentals/movie';
import { Rental } from '../../entities/rentals/rental';
import { Stock } from '../../entities/rentals/stock';
import { inputOf, scalars, type Input, type KeyOf } from '../../index';
import type { AppContext } from '../context';

const LATEST_COUNT = 6;
const MOST_STOCKS = 1000;

@ArgsType()
class AddMovieArgs {
  @Field(() => inputOf(Movie), { description: 'The movie, as `createMovie` takes it.' })
  input!: Input<Movie>;

  @Min(0)
  @Max(MOST_STOCKS)
  @Field(() => Int, { description: `How many copies to put on the shelf, up to ${MOST_STOCKS}.` })
  numberOfStocks!: number;
}

@ObjectType({ description: 'How often a movie was rented on one day.' })
class RentalsOnDay {
  @Field(() => scalars.Date, { description: 'The day, in UTC.' })
  date!: string;

  @Field(() => Int, { description: 'How many rentals began that day.' })
  count!: number;
}

async function countRentals(
  context: AppContext,
  movieIds: readonly number[],
  since?: string | null,
): Promise<RentalsOnDay[][]> {
  const groups = await context.groups(Rental, {
    filter: {
      stock: { movieId: { in: movieIds } },
      ...(since ? { rentedAt: { ge: `${since}T00:00:00Z` } } : {}),
    },
    by: { movieId: 'stock/movieId', date: 'date(rentedAt)' },
  });
  const days = new Map(movieIds.map((id): [unknown, RentalsOnDay[]] => [id, []]));
  for (const { movieId, date, count } of groups)
    days.get(movieId)?.push(Object.assign(new RentalsOnDay(), { date: String(date), count }));
  return [...days.values()];
}

// Querylane does not need this. Without it, a host's own `buildSchema` would fail on the field resolver below.
ObjectType()(Movie);

@Resolver(() => Movie)
export class MovieResolver {
  @Query(() => [Movie], { description: 'The six movies with the latest release dates, newest first.' })
  latestMovies(@Ctx() context: AppContext): Promise<KeyOf<Movie>[]> {
    const orderBy = { releaseDate: 'DESC', id: 'DESC' } as const;
    return context.find(Movie, { select: { id: true }, orderBy, top: LATEST_COUNT });
  }

  @Authorized(STAFF)
  @Mutation(() => Movie, { description: 'Adds a movie together with its copies. For staff.' })
  async addMovie(
    @Args(() => AddMovieArgs) { input, numberOfStocks }: AddMovieArgs,
    @Ctx() context: AppContext,
  ): Promise<KeyOf<Movie>> {
    const movie = await context.create(Movie, input, { path: ['input'] });
    await context.createMany(
      Stock,
      Array.from({ length: numberOfStocks }, () => ({ movieId: movie.id })),
    );
    return movie;
  }

  @Authorized(STAFF)
  @FieldResolver(() => [RentalsOnDay], {
    description: 'Its rentals on each day that had any, oldest first. For staff.',
  })
  rentalsPerDay(
    @Root() { id }: KeyOf<Movie>,
    @Arg('since', () => scalars.Date, { nullable: true, description: 'The first day to count.' })
    since: string | null | undefined,
    @Ctx() context: AppContext,
  ): Promise<RentalsOnDay[]> {
    const count = (ids: readonly number[]): Promise<RentalsOnDay[][]> => countRentals(context, ids, since);
    return context.loader(`rentalsPerDay ${since ?? ''}`, count).load(id);
  }
}
