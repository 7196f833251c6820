import { mutate, query } from '../api/requests';
import type { NamedKind } from '../form/name-dialog';
import {
  BoardDocument,
  BoardsDocument,
  type BoardsQueryVariables,
  CreateBoardDocument,
  CreateTagDocument,
  DeleteBoardDocument,
  DeleteTagDocument,
  RenameBoardDocument,
  RenameTagDocument,
  TagDocument,
  TagsDocument,
  type TagsQuery,
} from '../generated/graphql';
import type { Suggest } from '../form/combobox';
import type { Choice } from '../form/draft';

export const BOARD: NamedKind = {
  noun: ['board', 'boards'],
  deleteNote: 'Its bookmarks must be moved or deleted first.',
  read: async (id) => (await query(BoardDocument, { id })).board,
  create: (variables) => mutate(CreateBoardDocument, variables),
  rename: (variables) => mutate(RenameBoardDocument, variables),
  remove: (variables) => mutate(DeleteBoardDocument, variables),
};

export const TAG: NamedKind = {
  noun: ['tag', 'tags'],
  deleteNote: 'Its bookmarks are kept.',
  read: async (id) => (await query(TagDocument, { id })).tag,
  create: (variables) => mutate(CreateTagDocument, variables),
  rename: (variables) => mutate(RenameTagDocument, variables),
  remove: (variables) => mutate(DeleteTagDocument, variables),
};

/** Boards and tags come in pages of the same shape. */
export type LabelPage = TagsQuery['tags'];

export const MOST_USED = {
  orderBy: [{ bookmarks: { count: 'DESC' } }, { title: 'ASC' }],
  top: 12,
} satisfies BoardsQueryVariables;

function choicesIn({ items }: LabelPage): Choice[] {
  return items.map(({ id, title }) => ({ id, label: title }));
}

export const suggestBoards: Suggest = async (search) =>
  choicesIn((await query(BoardsDocument, { ...MOST_USED, search })).boards);

export const suggestTags: Suggest = async (search) =>
  choicesIn((await query(TagsDocument, { ...MOST_USED, search })).tags);
