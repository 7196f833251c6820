import type { ComponentProps, ReactNode } from 'react';
import type { Suggest } from '../form/combobox';
import { Picker } from '../form/picker';
import { navigate, useParams, withParams } from '../location';
import { useTypedParam } from './use-typed-param';

/** A list's search box, and its filters as children. */
export function Toolbar({ search, children }: { search?: string; children?: ReactNode }): ReactNode {
  return (
    <div className="toolbar" role="search">
      {search && <TextFilter param="q" label={search} type="search" aria-keyshortcuts="/" />}
      {children}
    </div>
  );
}

interface FilterProps {
  /** The filter's name in the URL. */
  param: string;
  label: string;
}

export function TextFilter({ param, label, ...input }: FilterProps & ComponentProps<'input'>): ReactNode {
  const [text, setText] = useTypedParam(param);
  return (
    <input
      {...input}
      aria-label={label}
      placeholder={label}
      value={text}
      onChange={(event) => {
        setText(event.target.value);
      }}
    />
  );
}

/** The first option is the default, and has the value ''. */
export type Options = readonly (readonly [value: string, label: string])[];

export function SelectFilter({ param, label, options }: FilterProps & { options: Options }): ReactNode {
  return (
    <select
      aria-label={label}
      value={useParams().get(param) ?? ''}
      onChange={(event) => {
        navigate(withParams({ [param]: event.target.value }));
      }}
    >
      {options.map(([value, text]) => (
        <option key={value} value={value}>
          {text}
        </option>
      ))}
    </select>
  );
}

interface PickerFilterProps extends FilterProps {
  /** The row whose id is in the URL, once it has been read. */
  chosen: { id: number; name: string } | null | undefined;
  suggest: Suggest;
}

/** A filter on a related row, of which there may be too many for a menu. */
export function PickerFilter({ param, label, chosen, suggest }: PickerFilterProps): ReactNode {
  const inUrl = useParams().get(param);
  return (
    <Picker
      aria-label={label}
      placeholder={label}
      suggest={suggest}
      clearsOnBlur
      value={chosen && String(chosen.id) === inUrl ? { id: chosen.id, label: chosen.name } : null}
      onChange={(choice) => {
        if (choice ?? inUrl) navigate(withParams({ [param]: choice ? String(choice.id) : '' }));
      }}
    />
  );
}
