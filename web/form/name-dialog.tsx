import type { ReactNode } from 'react';
import type { Noun } from '../ui/format';
import type { Draft } from './draft';
import { TextField } from './fields';
import { FormDialog } from './form-dialog';

export interface Named {
  readonly id: number;
  readonly version: number;
  readonly name: string;
}

/** How to read and write something that has only a name. */
export interface NamedKind {
  readonly noun: Noun;
  readonly deleteNote: string;
  readonly read: (id: number) => Promise<Named | null>;
  readonly create: (variables: { name: string }) => Promise<unknown>;
  readonly rename: (variables: { id: number; name: string; ifVersion?: number }) => Promise<unknown>;
  readonly remove: (variables: { id: number; ifVersion: number }) => Promise<unknown>;
}

function draftOf(record: Named | undefined): Draft<{ name: string }> {
  return { version: record?.version, values: { name: record?.name ?? '' } };
}

export function NameDialog({ kind, record }: { kind: NamedKind; record?: Named }): ReactNode {
  return (
    <FormDialog
      title={`${record ? 'Rename' : 'Add'} ${kind.noun[0]}`}
      initial={draftOf(record)}
      reload={record && (() => kind.read(record.id).then((latest) => latest && draftOf(latest)))}
      save={async ({ name }, { version }) => {
        await (record ? kind.rename({ id: record.id, name, ifVersion: version }) : kind.create({ name }));
        return `Saved ${name}.`;
      }}
    >
      {({ field }) => <TextField label="Name" required wide {...field('name')} />}
    </FormDialog>
  );
}
