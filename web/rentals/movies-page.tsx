import type { ReactNode } from 'react';
import { useViewer } from '../api/session';
import { useQuery } from '../api/use-query';
import { GenreDocument, type MovieOrder, MoviesDocument } from '../generated/graphql';
import { ServerList } from '../list/server-list';
import { type Options, PickerFilter, SelectFilter, Toolbar } from '../list/toolbar';
import { equalTo, type Sorts, useList } from '../list/use-list';
import { toPositiveInt } from '../location';
import { Page } from '../ui/page';
import { suggestGenres } from './choices';
import { MovieCards } from './movie-cards';
import { AddMovieButton } from './movie-dialog';

const SORTS: Sorts<MovieOrder> = {
  title: (title) => [{ title }],
  released: (releaseDate) => [{ releaseDate }],
  rating: (rating) => [{ rating }, { title: 'ASC' }],
};
const ORDERS: Options = [
  ['', 'By title'],
  ['-released', 'Newest first'],
  ['released', 'Oldest first'],
  ['-rating', 'Best rated'],
];
const SHELVES: Options = [
  ['', 'All movies'],
  ['available', 'Available now'],
];

function GenreFilter({ id }: { id: number | undefined }): ReactNode {
  const genre = useQuery(GenreDocument, { id: id ?? 0 }, { skip: !id }).data?.genre;
  return <PickerFilter param="genre" label="Genre" chosen={genre} suggest={suggestGenres} />;
}

export function MoviesPage(): ReactNode {
  const { isStaff } = useViewer();
  const list = useList(SORTS, 'title', 18);
  const genreId = toPositiveInt(list.params.get('genre'));
  const filter = {
    genreId: equalTo(genreId),
    isAvailable: list.params.get('show') === 'available' ? { eq: true } : undefined,
  };
  return (
    <Page title="Movies" actions={isStaff && <AddMovieButton />}>
      <Toolbar search="Search by title or director">
        <GenreFilter id={genreId} />
        <SelectFilter param="show" label="Availability" options={SHELVES} />
        <SelectFilter param="sort" label="Order" options={ORDERS} />
      </Toolbar>
      <ServerList
        list={list}
        operation={MoviesDocument}
        variables={{ filter, ...list.variables }}
        pageOf={(data) => data.movies}
        noun={['movie', 'movies']}
        empty={`No movies yet. ${isStaff ? 'Add the first with “Add movie”.' : 'Staff can add them.'}`}
      >
        {(movies) => <MovieCards movies={movies} />}
      </ServerList>
    </Page>
  );
}
