import type { ReactNode } from 'react';
import { Combobox, type Suggest } from './combobox';
import { Field, type FieldProps } from './field';
import type { Binding } from './use-form';

type SuggestFieldProps = FieldProps &
  Binding<string> & {
    suggest: Suggest;
    placeholder?: string;
    /** The text is a list with commas, and the suggestions are for its last item. */
    isList?: boolean;
  };

/** Any text, with suggestions from what exists. */
export function SuggestField({
  value,
  onChange,
  suggest,
  placeholder,
  isList,
  ...field
}: SuggestFieldProps): ReactNode {
  const start = isList ? value.lastIndexOf(',') + 1 : 0;
  return (
    <Field {...field}>
      {(control) => (
        <Combobox
          {...control}
          isFreeText
          placeholder={placeholder}
          suggest={suggest}
          text={value}
          search={value.slice(start).trim()}
          onType={onChange}
          onPick={({ label }) => {
            onChange(isList ? `${value.slice(0, start)} ${label}, `.trimStart() : label);
          }}
        />
      )}
    </Field>
  );
}
