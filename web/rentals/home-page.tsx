import type { ReactNode } from 'react';
import { useViewer } from '../api/session';
import { useQuery } from '../api/use-query';
import { BarChart } from '../charts/bar-chart';
import { GenresDocument, type GenresQueryVariables, LatestMoviesDocument } from '../generated/graphql';
import { ShowQuery } from '../list/show-query';
import { Link } from '../ui/link';
import { Page, Section } from '../ui/page';
import { Empty, Loaded } from '../ui/states';
import { MovieCards } from './movie-cards';
import { AddMovieButton } from './movie-dialog';

const LARGEST_GENRES: GenresQueryVariables = {
  orderBy: [{ movies: { count: 'DESC' } }, { name: 'ASC' }],
  top: 12,
};

function GenreChart(): ReactNode {
  return (
    <Section title="Movies by genre">
      <Loaded state={useQuery(GenresDocument, LARGEST_GENRES)}>
        {({ genres: { items } }) => {
          const bars = items.map(({ id, name, movies }) => ({
            label: name,
            count: movies.totalCount,
            to: `/movies?genre=${id}`,
          }));
          if (bars.length > 0) return <BarChart bars={bars} />;
          return (
            <Empty>
              No genres yet. Staff add them under <Link to="/genres">Genres</Link>.
            </Empty>
          );
        }}
      </Loaded>
      <ShowQuery operation={GenresDocument} variables={LARGEST_GENRES} />
    </Section>
  );
}

export function HomePage(): ReactNode {
  const { isStaff } = useViewer();
  return (
    <Page title="Latest movies" actions={isStaff && <AddMovieButton />}>
      <Loaded state={useQuery(LatestMoviesDocument, {})}>
        {({ latestMovies }) =>
          latestMovies.length > 0 ? (
            <MovieCards movies={latestMovies} />
          ) : (
            <Empty>No movies yet. Staff add a genre first, then movies.</Empty>
          )
        }
      </Loaded>
      <ShowQuery operation={LatestMoviesDocument} variables={{}} />
      <GenreChart />
    </Page>
  );
}
