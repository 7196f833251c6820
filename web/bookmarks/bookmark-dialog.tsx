import type { ReactNode } from 'react';
import { query } from '../api/requests';
import { useQuery } from '../api/use-query';
import { Checkbox, TextArea, TextField } from '../form/fields';
import { FormDialog } from '../form/form-dialog';
import { SuggestField } from '../form/suggest-field';
import { BookmarkByUrlDocument, BookmarkDocument, type BookmarkFragment } from '../generated/graphql';
import { DialogButton } from '../ui/dialog-host';
import { formatInstant } from '../ui/format';
import { Notice } from '../ui/states';
import { useDebounced } from '../ui/use-debounced';
import { suggestBoards, suggestTags } from './labels';
import { draftOf, saveBookmark, withScheme } from './save-bookmark';

function SavedAlready({ typed, ownId }: { typed: string; ownId: number | undefined }): ReactNode {
  const url = withScheme(useDebounced(typed.trim()));
  const saved = useQuery(BookmarkByUrlDocument, { url }, { skip: !typed.trim() }).data?.bookmarkByUrl;
  if (saved?.url !== url || saved.id === ownId) return null;
  return (
    <Notice tone="warning">
      You saved this address on {formatInstant(saved.createdAt)}, as “{saved.title}”.{' '}
      <DialogButton className="small" dialog={<BookmarkDialog key={saved.id} bookmark={saved} />}>
        Edit that bookmark
      </DialogButton>
    </Notice>
  );
}

interface BookmarkDialogProps {
  bookmark?: BookmarkFragment;
  /** The title of the board that a new bookmark starts on. */
  board?: string;
}

export function BookmarkDialog({ bookmark, board }: BookmarkDialogProps): ReactNode {
  const id = bookmark?.id;
  return (
    <FormDialog
      title={id ? 'Edit bookmark' : 'Add bookmark'}
      initial={draftOf(bookmark, board)}
      save={(values, base) => saveBookmark(id, values, base)}
      reload={
        id
          ? () => query(BookmarkDocument, { id }).then((data) => data.bookmark && draftOf(data.bookmark))
          : undefined
      }
    >
      {({ field, values }) => (
        <>
          <TextField
            label="Address"
            required
            wide
            input={{ inputMode: 'url', autoCapitalize: 'none', placeholder: 'https://' }}
            {...field('url')}
          />
          <SavedAlready typed={values.url} ownId={id} />
          <TextField label="Title" wide {...field('title')} />
          <TextArea label="Description" {...field('description')} />
          <SuggestField
            label="Board"
            required={id !== undefined}
            placeholder="General"
            suggest={suggestBoards}
            {...field('board')}
          />
          <TextField label="Rating, 0 to 10" type="number" input={{ min: 0, max: 10 }} {...field('rating')} />
          <SuggestField
            label="Tags"
            hint="Put commas between them. New boards and tags are made as you save."
            wide
            isList
            suggest={suggestTags}
            {...field('tags')}
          />
          <div className="checks wide">
            <Checkbox label="Read" {...field('isRead')} />
            <Checkbox label="Starred" {...field('isStarred')} />
            <Checkbox label="Public" {...field('isPublic')} />
          </div>
        </>
      )}
    </FormDialog>
  );
}
