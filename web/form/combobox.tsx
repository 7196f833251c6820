import {
  type ComponentProps,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useId,
  useRef,
  useState,
} from 'react';
import { messageOf } from '../api/client';
import { useDebounced } from '../ui/use-debounced';
import type { Choice } from './draft';

/** Asks the server for the first few rows that match. */
export type Suggest = (search: string) => Promise<readonly Choice[]>;

interface ComboboxProps extends Omit<ComponentProps<'input'>, 'value' | 'onChange'> {
  text: string;
  /** What to look for. Defaults to the text. */
  search?: string;
  suggest: Suggest;
  /** The text is a value in itself, so Enter takes a suggestion only after an arrow key has gone to one. */
  isFreeText?: boolean;
  onType: (text: string) => void;
  onPick: (choice: Choice) => void;
}

interface Found {
  readonly search?: string;
  readonly choices: readonly Choice[];
  readonly failure?: string;
}

function useSuggestions(suggest: Suggest, typed: string, isOpen: boolean): Found {
  const search = useDebounced(typed);
  const [found, setFound] = useState<Found>({ choices: [] });
  useEffect(() => {
    let isCurrent = isOpen;
    const settle = (choices: readonly Choice[], failure?: string): void => {
      if (isCurrent) setFound({ search, choices, failure });
    };
    if (isOpen) {
      suggest(search).then(settle, (error: unknown) => {
        settle([], messageOf(error));
      });
    }
    return () => {
      isCurrent = false;
    };
  }, [suggest, search, isOpen]);
  return found;
}

/** A text box with suggestions from the server, after the WAI-ARIA combobox pattern. */
export function Combobox(props: ComboboxProps): ReactNode {
  const { text, search = text, suggest, isFreeText, onType, onPick, ...input } = props;
  const listId = useId();
  const list = useRef<HTMLUListElement>(null);
  const [isOpen, setOpen] = useState(false);
  const [moved, setMoved] = useState<number>();
  const found = useSuggestions(suggest, search, isOpen);
  const { choices } = found;
  const isFresh = found.search === search;
  const active = moved ?? (isFreeText || !isFresh ? -1 : 0);
  const isShown = isOpen && (choices.length > 0 || !isFreeText);

  useEffect(() => {
    (list.current?.children[active] ?? list.current)?.scrollIntoView({ block: 'nearest' });
  }, [active, choices]);

  function show(open: boolean): void {
    setOpen(open);
    setMoved(undefined);
  }

  function pick(choice: Choice): void {
    onPick(choice);
    show(false);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    const choice = choices[active];
    if (step && !isOpen) show(true);
    else if (step) setMoved(Math.max(0, Math.min(choices.length - 1, active + step)));
    else if (event.key === 'Escape' && isShown) show(false);
    else if (event.key === 'Enter' && isShown && (choice || !isFreeText)) {
      if (choice) pick(choice);
    } else return;
    event.preventDefault();
  }

  return (
    <div className="combobox">
      <input
        {...input}
        role="combobox"
        autoComplete="off"
        aria-autocomplete="list"
        aria-expanded={isShown}
        aria-controls={listId}
        aria-activedescendant={isShown && choices[active] ? `${listId}-${active}` : undefined}
        value={text}
        onKeyDown={onKeyDown}
        onChange={(event) => {
          onType(event.target.value);
          show(true);
        }}
        onClick={() => {
          show(true);
        }}
        onBlur={(event) => {
          show(false);
          input.onBlur?.(event);
        }}
      />
      {isShown && (
        <ul
          ref={list}
          id={listId}
          role="listbox"
          aria-busy={!isFresh}
          tabIndex={-1}
          // The focus stays in the text box.
          onMouseDown={(event) => {
            event.preventDefault();
          }}
        >
          {choices.map((choice, index) => (
            <li
              key={choice.id}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === active}
              onClick={() => {
                pick(choice);
              }}
            >
              {choice.label}
            </li>
          ))}
          {choices.length === 0 && (
            <li className="muted">
              {isFresh ? (found.failure ?? 'No match. Try fewer letters.') : 'Searching…'}
            </li>
          )}
        </ul>
      )}
    </div>
  );
}
