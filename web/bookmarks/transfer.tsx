import { type ReactNode, useState } from 'react';
import { download, upload } from '../api/requests';
import { FileField } from '../form/fields';
import { Form } from '../form/form';
import { checkSize } from '../form/problems';
import { useForm } from '../form/use-form';
import { ActionButton } from '../ui/action-button';
import { Dialog } from '../ui/dialog';
import { closeDialog, DialogButton } from '../ui/dialog-host';
import { counted, formatNumber } from '../ui/format';

const MOST_MEGABYTES = 50;
const LISTED_SKIPS = 200;

interface ImportResult {
  readonly imported: number;
  readonly duplicates: number;
  readonly skipped: readonly { readonly url: string; readonly reason: string }[];
  readonly moreSkipped?: number;
  readonly warning?: string;
}

function Outcome({ imported, duplicates, skipped, moreSkipped = 0, warning }: ImportResult): ReactNode {
  const skips = skipped.length + moreSkipped;
  return (
    <>
      <p role="status">
        Imported {counted(imported, ['bookmark', 'bookmarks'])}. {counted(duplicates, ['was', 'were'])} saved
        already, and {formatNumber(skips)} skipped.{warning && ` ${warning}`}
      </p>
      {skipped.length > 0 && (
        <ul className="skipped" aria-label="Skipped" tabIndex={0}>
          {skipped.slice(0, LISTED_SKIPS).map(({ url, reason }, index) => (
            <li key={index}>
              <code>{url}</code> <span className="muted">{reason}</span>
            </li>
          ))}
          {skips > LISTED_SKIPS && <li>And {formatNumber(skips - LISTED_SKIPS)} more.</li>}
        </ul>
      )}
      <div className="actions">
        <button type="button" className="primary" autoFocus onClick={closeDialog}>
          Done
        </button>
      </div>
    </>
  );
}

function ImportDialog(): ReactNode {
  const [result, setResult] = useState<ImportResult>();
  const form = useForm<{ file: File | null }>({
    initial: { values: { file: null } },
    async save({ file }) {
      if (!file) return;
      checkSize('file', file, MOST_MEGABYTES);
      setResult((await (await upload('POST', 'bookmarks/import', file)).json()) as ImportResult);
    },
  });
  const cancel = (
    <button type="button" onClick={closeDialog}>
      Close
    </button>
  );
  return (
    <Dialog title="Import bookmarks" onClose={closeDialog}>
      {result ? (
        <Outcome {...result} />
      ) : (
        <Form form={form} submit={form.isSaving ? 'Importing…' : 'Import'} secondary={cancel}>
          <FileField
            label="Exported file"
            hint="In your browser or bookmark service, export the bookmarks as HTML. Folders become boards, and all stay private."
            required
            accept=".html,.htm,text/html"
            {...form.field('file')}
          />
        </Form>
      )}
    </Dialog>
  );
}

/** A plain link could not carry the token, so the file is fetched first. */
async function saveExport(): Promise<void> {
  const href = URL.createObjectURL(await (await download('bookmarks/export')).blob());
  Object.assign(document.createElement('a'), { href, download: 'bookmarks.html' }).click();
  URL.revokeObjectURL(href);
}

export function TransferButtons(): ReactNode {
  return (
    <>
      <DialogButton dialog={<ImportDialog />}>Import</DialogButton>
      <ActionButton action={saveExport}>Export</ActionButton>
    </>
  );
}
