import type { ReactNode } from 'react';
import { useQuery } from '../api/use-query';
import { DayChart } from '../charts/day-chart';
import { RentalsPerDayDocument } from '../generated/graphql';
import { Section } from '../ui/page';
import { Empty, Loaded } from '../ui/states';

/** The latest days that had rentals, of all movies or of one. */
export function RentalChart({ movieId }: { movieId?: number }): ReactNode {
  const filter = movieId ? { stock: { movieId: { eq: movieId } } } : undefined;
  return (
    <Section title="Rentals per day">
      <Loaded state={useQuery(RentalsPerDayDocument, { filter })}>
        {({ rentalGroups }) => {
          const days = rentalGroups.flatMap(({ key, count }) =>
            key.rentedAt ? [{ day: key.rentedAt, count }] : [],
          );
          if (days.length === 0) return <Empty>The chart starts with the first rental.</Empty>;
          return <DayChart days={days} noun={['rental', 'rentals']} />;
        }}
      </Loaded>
    </Section>
  );
}
