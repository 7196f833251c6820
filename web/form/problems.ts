import { messageOf, RequestError } from '../api/client';
import type { Messages } from './draft';

/** What is wrong with a form: beside its fields, and about the whole. */
export interface Problems {
  readonly fields?: Messages;
  readonly summary?: string;
}

/** What the browser finds wrong with the controls, by their `required`, `type`, `min` and the like. */
export function browserProblems(form: HTMLFormElement): Problems | undefined {
  const invalid = [...form.querySelectorAll<HTMLInputElement>('[name]:invalid')];
  if (invalid.length === 0) return undefined;
  const entries = invalid.map(({ name, validity, validationMessage }) => [
    name,
    validity.valueMissing && !validity.badInput ? 'This is required.' : validationMessage,
  ]);
  return { fields: Object.fromEntries(entries) as Messages };
}

/** Beside its field, "email must be an email" needs no name. */
function sentence(message: string, name: string): string {
  const text = message.replace(new RegExp(`^'?${name}(Id)?'? (?=must|is|should)`), '');
  return text.charAt(0).toUpperCase() + text.slice(1) + (text.endsWith('.') ? '' : '.');
}

/** Puts each issue beside the field that its path names, or the only one. `companyId` is the field `company`. */
export function serverProblems(error: unknown, names: readonly string[]): Problems {
  if (!(error instanceof RequestError) || error.issues.length === 0) return { summary: messageOf(error) };
  const fields: Record<string, string> = {};
  const others: string[] = [];
  for (const { path, message } of error.issues) {
    const steps = path.map((step) => String(step).replace(/Id$/, ''));
    const name = names.length === 1 ? names[0] : steps.find((step) => names.includes(step));
    if (name) fields[name] ??= sentence(message, steps.at(-1) ?? name);
    else others.push(message);
  }
  return { fields, summary: others.join(' ') };
}

/** An error that shows beside a field. */
export function fieldError(name: string, message: string): RequestError {
  return new RequestError('BAD_USER_INPUT', message, [{ path: [name], message }]);
}

/** Spares the person an upload that the server would refuse. */
export function checkSize(name: string, file: File | null, megabytes: number): void {
  if (file && file.size > megabytes * 1024 * 1024)
    throw fieldError(name, `This file is larger than ${megabytes} MB.`);
}
