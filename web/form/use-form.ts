import { useState } from 'react';
import { hasCode } from '../api/client';
import { changedNames, type Draft, type FormValues, merge, type Messages, trimmed } from './draft';
import { browserProblems, type Problems, serverProblems } from './problems';

/** What ties a control to one of a form's values. */
export interface Binding<Value> {
  readonly name: string;
  readonly value: Value;
  readonly onChange: (value: Value) => void;
  readonly error?: string;
  readonly note?: string;
}

export interface FormOptions<Values> {
  initial: Draft<Values>;
  /** `base` is what the values were edited from, with the version to pass as `ifVersion`. */
  save: (values: Values, base: Draft<Values>) => Promise<unknown>;
  /** Reads the record as it is now, after someone else has saved first. */
  reload?: () => Promise<Draft<Values> | null>;
}

export interface FormState<Values> {
  readonly values: Values;
  readonly problems: Problems;
  readonly isSaving: boolean;
  readonly isEdited: boolean;
  readonly field: <Name extends keyof Values & string>(name: Name) => Binding<Values[Name]>;
  readonly submit: (element: HTMLFormElement) => Promise<void>;
}

const SAVED_FIRST =
  'Someone else saved this first, so your changes are not saved yet. They are still here, with theirs marked. Check them and save again.';
const DELETED_FIRST =
  'Someone else has deleted this, so it cannot be saved. Copy anything that you want to keep.';

/** A form's values and their way to the server. Whatever goes wrong, the values stay. */
export function useForm<Values extends FormValues<Values>>({
  initial,
  save,
  reload,
}: FormOptions<Values>): FormState<Values> {
  const [base, setBase] = useState(initial);
  const [values, setValues] = useState(initial.values);
  const [problems, setProblems] = useState<Problems>({});
  const [notes, setNotes] = useState<Messages>({});
  const [isSaving, setSaving] = useState(false);

  async function saveOrMerge(): Promise<Problems> {
    try {
      await save(trimmed(values), base);
      return {};
    } catch (error) {
      if (!reload || !(hasCode(error, 'VERSION_MISMATCH') || hasCode(error, 'NOT_FOUND'))) throw error;
      const theirs = await reload();
      if (!theirs) return { summary: DELETED_FIRST };
      if (theirs.version === base.version) throw error;
      setValues((mine) => merge(base.values, mine, theirs.values).values);
      setNotes(merge(base.values, values, theirs.values).notes);
      setBase(theirs);
      return { summary: SAVED_FIRST };
    }
  }

  async function submit(element: HTMLFormElement): Promise<void> {
    if (isSaving) return;
    const found = browserProblems(element);
    setProblems(found ?? {});
    if (found) return;
    setSaving(true);
    setProblems(await saveOrMerge().catch((error: unknown) => serverProblems(error, Object.keys(values))));
    setSaving(false);
  }

  const [corrected, setCorrected] = useState<{ of: Problems; names: string[] }>({ of: problems, names: [] });
  const correctedNames = corrected.of === problems ? corrected.names : [];
  return {
    values,
    problems,
    isSaving,
    isEdited: changedNames(base.values, values).length > 0,
    submit,
    field: (name) => ({
      name,
      value: values[name],
      error: correctedNames.includes(name) ? undefined : problems.fields?.[name],
      note: notes[name],
      onChange: (value) => {
        setValues((last) => ({ ...last, [name]: value }));
        if (!correctedNames.includes(name)) setCorrected({ of: problems, names: [...correctedNames, name] });
      },
    }),
  };
}
