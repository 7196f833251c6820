/** A row that was chosen from a list. */
export interface Choice {
  readonly id: number;
  readonly label: string;
}

export type FormValue = string | boolean | Choice | File | null;

export type FormValues<Values> = Record<keyof Values, FormValue>;

/** What a form starts from: a record's values, and their version if it exists already. */
export interface Draft<Values> {
  readonly values: Values;
  readonly version?: number;
}

export type Messages = Readonly<Partial<Record<string, string>>>;

function identity(value: FormValue): unknown {
  return value !== null && typeof value === 'object' && 'id' in value ? value.id : value;
}

function describe(value: FormValue): string {
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  if (!value) return 'nothing';
  if (typeof value === 'string') return `“${value}”`;
  return `“${'label' in value ? value.label : value.name}”`;
}

export function changedNames<Values extends FormValues<Values>>(from: Values, to: Values): (keyof Values)[] {
  return (Object.keys(from) as (keyof Values)[]).filter(
    (name) => identity(from[name]) !== identity(to[name]),
  );
}

/** Takes in what someone else saved, except where both changed a field. Each field that they changed gets a note. */
export function merge<Values extends FormValues<Values>>(
  base: Values,
  mine: Values,
  theirs: Values,
): { values: Values; notes: Messages } {
  const edited = changedNames(base, mine);
  const values = { ...mine };
  const notes: Record<string, string> = {};
  for (const name of changedNames(base, theirs)) {
    const isEdited = edited.includes(name);
    if (!isEdited) values[name] = theirs[name];
    notes[String(name)] = isEdited
      ? `They saved ${describe(theirs[name])} here.`
      : 'Updated with their change.';
  }
  return { values, notes };
}

/** An optional field that was left empty is null. */
export function orNull(text: string): string | null {
  return text.trim() || null;
}

/** The values without the white space around them that pasting and phone keyboards leave. */
export function trimmed<Values extends FormValues<Values>>(values: Values): Values {
  const entries = Object.entries<FormValue>(values);
  return Object.fromEntries(
    entries.map(([name, value]) => [
      name,
      typeof value === 'string' && name !== 'password' ? value.trim() : value,
    ]),
  ) as Values;
}

/** The id of a choice that the form has required already. */
export function idOf(choice: Choice | null): number {
  if (!choice) throw new Error('Choose one from the list.');
  return choice.id;
}
