import { type ReactNode, useId } from 'react';

export interface FieldProps {
  label: string;
  name: string;
  required?: boolean;
  hint?: string;
  error?: string;
  note?: string;
  /** Takes a whole row of the form. */
  wide?: boolean;
}

/** What a control needs so as to be read out with its label and messages. */
export interface ControlProps {
  id: string;
  name: string;
  required?: boolean;
  'aria-invalid': boolean;
  'aria-describedby': string;
}

/** The label and messages around a control. */
export function Field(props: FieldProps & { children: (control: ControlProps) => ReactNode }): ReactNode {
  const { label, name, required, hint, error, note, wide, children } = props;
  const id = useId();
  const messagesId = `${id}-messages`;
  return (
    <div className={wide ? 'field wide' : 'field'}>
      <div className="label">
        <label htmlFor={id}>{label}</label>
        {!required && <span aria-hidden>optional</span>}
      </div>
      {children({ id, name, required, 'aria-invalid': error !== undefined, 'aria-describedby': messagesId })}
      <div id={messagesId} className="messages">
        {error ? <p className="error">{error}</p> : hint && <p>{hint}</p>}
        {note && <p className="warning">{note}</p>}
      </div>
    </div>
  );
}
