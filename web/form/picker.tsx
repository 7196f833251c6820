import { type ComponentProps, type ReactNode, useState } from 'react';
import { Combobox, type Suggest } from './combobox';
import type { Choice } from './draft';
import { Field, type FieldProps } from './field';
import type { Binding } from './use-form';

interface PickerProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  value: Choice | null;
  onChange: (value: Choice | null) => void;
  suggest: Suggest;
  /** Text that chose nothing is dropped on leaving. Otherwise it stays, and its form says what is wrong. */
  clearsOnBlur?: boolean;
}

/** Chooses one row out of any number, by searching on the server. */
export function Picker({ value, onChange, clearsOnBlur, ...props }: PickerProps): ReactNode {
  const [typed, setTyped] = useState<string>();
  const isUnfinished = Boolean(typed) && !value;
  return (
    <Combobox
      placeholder="Type to search"
      {...props}
      ref={(input) => input?.setCustomValidity(isUnfinished ? 'Choose one from the list.' : '')}
      text={value?.label ?? typed ?? ''}
      search={value ? '' : typed}
      onFocus={(event) => {
        event.target.select();
      }}
      onBlur={() => {
        if (clearsOnBlur) setTyped(undefined);
      }}
      onType={(text) => {
        setTyped(text);
        onChange(null);
      }}
      onPick={(choice) => {
        setTyped(undefined);
        onChange(choice);
      }}
    />
  );
}

type PickerFieldProps = FieldProps & Binding<Choice | null> & { suggest: Suggest };

export function PickerField({ value, onChange, suggest, ...field }: PickerFieldProps): ReactNode {
  return (
    <Field {...field}>
      {(control) => <Picker {...control} value={value} onChange={onChange} suggest={suggest} />}
    </Field>
  );
}
