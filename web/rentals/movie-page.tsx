import type { ReactNode } from 'react';
import { useViewer } from '../api/session';
import { useQuery } from '../api/use-query';
import { MovieDocument, type MovieFragment } from '../generated/graphql';
import { AddButton } from '../ui/dialog-host';
import { Facts } from '../ui/facts';
import { formatDay } from '../ui/format';
import { Link } from '../ui/link';
import { NotFound, Page, Section } from '../ui/page';
import { EditButton } from '../ui/record-buttons';
import { Loaded } from '../ui/states';
import { Copies } from './copies';
import { Cover } from './cover';
import { MovieStatus } from './movie-cards';
import { MovieDialog } from './movie-dialog';
import { RentDialog } from './rent-dialog';
import { RentalChart } from './rental-chart';
import { RentalList } from './rental-list';

function Details({ movie }: { movie: MovieFragment }): ReactNode {
  const { isStaff } = useViewer();
  const { id, title, genre } = movie;
  const actions = isStaff && (
    <>
      <EditButton name={title} className="" dialog={<MovieDialog movie={movie} />} />
      {movie.isAvailable && <AddButton dialog={<RentDialog movie={movie} />}>Rent</AddButton>}
    </>
  );
  const facts = {
    Genre: <Link to={`/movies?genre=${genre.id}`}>{genre.name}</Link>,
    Released: formatDay(movie.releaseDate),
    Director: movie.director,
    Writer: movie.writer,
    Producer: movie.producer,
  };
  return (
    <Page title={title} actions={actions}>
      <div className="movie">
        <Cover movie={movie} />
        <div>
          <MovieStatus movie={movie} />
          <p className="description">{movie.description}</p>
        </div>
        <Facts facts={facts} />
      </div>
      {isStaff && (
        <>
          <Copies movieId={id} />
          <Section title="Rental history">
            <RentalList movieId={id} />
          </Section>
          <RentalChart movieId={id} />
        </>
      )}
    </Page>
  );
}

export function MoviePage({ id }: { id: number }): ReactNode {
  return (
    <Loaded state={useQuery(MovieDocument, { id })}>
      {({ movie }) => (movie ? <Details movie={movie} /> : <NotFound what="movie" back="/movies" />)}
    </Loaded>
  );
}
