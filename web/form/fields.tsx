import type { ComponentProps, ReactNode } from 'react';
import { Field, type FieldProps } from './field';
import type { Binding } from './use-form';

type Bound<Value> = FieldProps & Binding<Value>;

export type TextFieldProps = Bound<string> & {
  type?: 'email' | 'password' | 'date' | 'number' | 'tel' | 'url';
  /** Any other attributes of the control. */
  input?: ComponentProps<'input'>;
};

export function TextField({ value, onChange, type, input, ...field }: TextFieldProps): ReactNode {
  return (
    <Field {...field}>
      {(control) => (
        <input
          autoComplete="off"
          // Without a limit, browsers take years of six digits.
          max={type === 'date' ? '9999-12-31' : undefined}
          {...control}
          {...input}
          type={type}
          value={value}
          onChange={(event) => {
            onChange(event.target.value);
          }}
        />
      )}
    </Field>
  );
}

export function TextArea({ value, onChange, ...field }: Bound<string>): ReactNode {
  return (
    <Field wide {...field}>
      {(control) => (
        <textarea
          {...control}
          rows={3}
          value={value}
          onChange={(event) => {
            onChange(event.target.value);
          }}
        />
      )}
    </Field>
  );
}

export function FileField({
  onChange,
  accept,
  ...field
}: Bound<File | null> & { accept: string }): ReactNode {
  return (
    <Field wide {...field}>
      {(control) => (
        <input
          {...control}
          type="file"
          accept={accept}
          onChange={(event) => {
            onChange(event.target.files?.[0] ?? null);
          }}
        />
      )}
    </Field>
  );
}

export function Checkbox({ label, name, value, onChange, note }: Bound<boolean>): ReactNode {
  return (
    <label className="check">
      <input
        type="checkbox"
        name={name}
        checked={value}
        onChange={(event) => {
          onChange(event.target.checked);
        }}
      />
      {label} {note && <small className="warning">{note}</small>}
    </label>
  );
}
