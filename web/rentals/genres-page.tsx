import type { ReactNode } from 'react';
import { mutate, query } from '../api/requests';
import { useViewer } from '../api/session';
import type { NamedKind } from '../form/name-dialog';
import {
  CreateGenreDocument,
  DeleteGenreDocument,
  GenreDocument,
  type GenreOrder,
  GenresDocument,
  RenameGenreDocument,
} from '../generated/graphql';
import { NamedListPage } from '../list/named-list-page';
import type { Sorts } from '../list/use-list';

const GENRE: NamedKind = {
  noun: ['genre', 'genres'],
  deleteNote: 'Its movies must be given another genre first.',
  read: async (id) => (await query(GenreDocument, { id })).genre,
  create: (variables) => mutate(CreateGenreDocument, variables),
  rename: (variables) => mutate(RenameGenreDocument, variables),
  remove: (variables) => mutate(DeleteGenreDocument, variables),
};

const SORTS: Sorts<GenreOrder> = { name: (name) => [{ name }], count: (count) => [{ movies: { count } }] };

export function GenresPage(): ReactNode {
  return (
    <NamedListPage
      title="Genres"
      kind={GENRE}
      canEdit={useViewer().isStaff}
      operation={GenresDocument}
      sorts={SORTS}
      pageOf={({ genres }) => ({
        ...genres,
        items: genres.items.map((row) => ({ ...row, count: row.movies.totalCount })),
      })}
      contents={{ title: 'Movies', at: (id) => `/movies?genre=${id}` }}
    />
  );
}
