import { Matches, ValidateBy } from 'class-validator';

/** Text with something in it besides white space. */
export function IsNotBlank(): PropertyDecorator {
  return Matches(/\S/, { message: '$property must not be blank' });
}

/** Whether a browser would open the text as an http or https address. */
export function isWebUrl(text: unknown): text is string {
  return typeof text === 'string' && /^https?:\/\//i.test(text) && URL.canParse(text);
}

export function IsWebUrl(): PropertyDecorator {
  return satisfies('isWebUrl', isWebUrl, '$property must be an http or https address');
}

export function IsYouTubeUrl(): PropertyDecorator {
  return satisfies(
    'isYouTubeUrl',
    (value) => isWebUrl(value) && /^((www\.|m\.)?youtube\.com|youtu\.be)$/.test(new URL(value).host),
    '$property must be an address on youtube.com or youtu.be',
  );
}

/** A `YYYY-MM-DD` date whose anniversary of so many years is today, in UTC, or has passed. */
export function IsYearsAgo(years: number): PropertyDecorator {
  return satisfies(
    'isYearsAgo',
    (value) => {
      const today = new Date().toISOString();
      return (
        typeof value === 'string' && value <= `${Number(today.slice(0, 4)) - years}${today.slice(4, 10)}`
      );
    },
    `$property must be at least ${years} years ago`,
  );
}

function satisfies(name: string, validate: (value: unknown) => boolean, message: string): PropertyDecorator {
  return ValidateBy({ name, validator: { validate } }, { message });
}
