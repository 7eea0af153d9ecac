// The pieces from which the schemas for forms, the API, commands and URLs are made.

import { createRequire } from 'node:module';
import { z } from 'zod';
import { say, type Message, type Values } from '../../base/message.js';
import { invalid } from '../../base/refusal.js';
import { LIMITS } from '../../config/limits.js';
import { cleanLine, cleanText, fold, isBlank, lengthOf, normalized } from '../../content/text.js';
import { LOCALE_CHOICES } from '../../i18n/locales.js';
import { currentTimeZone, TIME_ZONES } from '../../i18n/time-zones.js';

const require = createRequire(import.meta.url);

/** zxcvbn's list of about 49,000, loaded when someone first chooses a password. */
function isCommonPassword(password: string): boolean {
  const common = require('@zxcvbn-ts/language-common/src/passwords.json') as string[];
  return common.includes(password.toLowerCase()) || /^(.)\1*$/su.test(password);
}

interface Range {
  min: number;
  max: number;
}

const string = z.string({
  error: ({ input }) => (input === undefined ? 'Fill in this field.' : 'This must be text.'),
});

function lengthProblem(length: number, { min, max }: Range): Message | undefined {
  if (length > max) return say('Use at most {max} characters; this has {length}.', { max, length });
  if (length >= min) return undefined;
  return min === 1 ? say('This cannot be empty.') : say('Use at least {min} characters.', { min });
}

function measured(clean: (text: string) => string, range: Range) {
  return string
    .overwrite(clean)
    .superRefine((text, context) => {
      const problem = lengthProblem(lengthOf(text), range);
      if (problem)
        context.addIssue({ code: 'custom', message: problem.text, params: problem.values });
    })
    .meta({ minLength: range.min, maxLength: range.max });
}

const unlessBlank = (text: string): string => (isBlank(text) ? '' : text);

export function line(range: Range): z.ZodString {
  return measured((text) => unlessBlank(cleanLine(text)), range);
}

export function paragraphs(range: Range): z.ZodString {
  return measured((text) => unlessBlank(cleanText(text).trimEnd()), range);
}

/** PostgreSQL refuses a larger number, so such an id must not reach it. */
export const LARGEST_ID = 2 ** 31 - 1;

/** Forms and URLs send as text what JSON sends as a number. */
export function fromDigits(value: unknown): unknown {
  return typeof value === 'string' && /^(0|[1-9]\d{0,9})$/.test(value) ? Number(value) : value;
}

export function id(
  message = 'This must be an id, which is a whole number.',
  max = LARGEST_ID,
): z.ZodType<number> {
  return z.preprocess(fromDigits, z.int(message).min(1, message).max(max, message));
}

/** From 0 up. */
export function wholeNumber(message: string, max: number): z.ZodType<number> {
  return z.preprocess(fromDigits, z.int(message).min(0, message).max(max, message));
}

/** A list that a form sends as lines, and JSON as an array. Left out, it is undefined. */
export function lines<T>(item: z.ZodType<T>, max: number): z.ZodType<T[] | undefined> {
  const list = z.array(item, 'This must be a list.').max(max, 'That is too many.');
  return listed(/[\r\n]+/, list.optional()).optional();
}

/** A group of checkboxes, which a form sends as nothing, one value or several. */
export function many<T>(item: z.ZodType<T>): z.ZodType<T[]> {
  return z.preprocess(
    (value) => [...new Set([value ?? []].flat())],
    z.array(item).max(LIMITS.formFields, 'That is too many.').default([]),
  );
}

/** A list that a form sends as one text, and JSON as an array. A huge one is refused before its items are read. */
export function listed<List extends z.ZodType>(
  separator: RegExp,
  list: List,
): z.ZodPreprocess<List> {
  return z.preprocess((value, context) => {
    if (typeof value !== 'string') return value;
    const items = value.split(separator).filter((item) => item.trim());
    if (items.length > LIMITS.listEntries) context.addIssue('That is too many.');
    return items;
  }, list);
}

/** A field that may be left empty. */
export function blankOr<T>(schema: z.ZodType<T>): z.ZodType<T | undefined> {
  return z.preprocess(
    (value) => (value === '' || value === null ? undefined : value),
    schema.optional(),
  );
}

const TICKS = new Map<unknown, boolean>([
  ...['on', 'true', 'yes', '1'].map((word) => [word, true] as const),
  ...['off', 'false', 'no', '0', ''].map((word) => [word, false] as const),
]);

export const checkbox = z.preprocess(
  (value) => TICKS.get(value) ?? value,
  z.boolean('This must be true or false.').default(false),
);

/** A choice of on or off. Unlike a box, it can be left out to leave its value alone. */
export const onOrOff = z.preprocess(
  (value) => TICKS.get(value) ?? value,
  z.boolean('This must be true or false.').optional(),
);

export const optionalDays = blankOr(id('Choose from 1 to 3,650 days.', LIMITS.days));
export const reason = line(LIMITS.reason);
export const description = line(LIMITS.description).default('');
export const language = z.enum(
  LOCALE_CHOICES.languages.map(({ id }) => id),
  'Choose from the list.',
);
export const timeZone = z.preprocess(
  (value) => (typeof value === 'string' ? currentTimeZone(value) : value),
  z.enum(TIME_ZONES, 'Choose from the list.'),
);
export const day = z.iso
  .date('Enter a date, like 2031-05-04.')
  .regex(/^[1-8]/, 'Enter a date, like 2031-05-04.');
const A_TIME = 'Enter a date and a time, like 2031-05-04T13:45.';

/** What a `datetime-local` field sends. */
export const wallClock = z.iso.datetime({ local: true, error: A_TIME }).regex(/^[2-8]/, A_TIME);

/** A name, a code or a secret, taken as it was typed. */
export const required = string
  .min(1, 'Fill in this field.')
  .refine((text) => text.length <= LIMITS.credential, {
    error: 'That is too long. Use at most {max} characters.',
    params: { max: LIMITS.credential },
  });
export const displayName = line(LIMITS.displayName);
export const password = measured((text) => normalized(text, 'NFC'), LIMITS.password).refine(
  (text) => !isCommonPassword(text),
  'That password is too common. A few unrelated words make a good one.',
);
/** Whatever was sent, as text: for secrets, where anything malformed is simply wrong. */
export const anyText = z.string().catch('');
export const email = string
  .overwrite(fold)
  .max(LIMITS.address.max, 'That address is too long.')
  .regex(
    /^[^\s@<>()[\]\\,;:"]+@[\p{L}\p{M}\p{N}-]+(\.[\p{L}\p{M}\p{N}-]+)+$/u,
    'Enter an e-mail address, like name@example.org.',
  );

/** Refuses with the first problem of each wrong field. */
export function parse<T>(schema: z.ZodType<T>, input: unknown): T {
  const result = schema.safeParse(input);
  if (result.success) return result.data;
  const fields: Record<string, Message> = {};
  for (const issue of result.error.issues) {
    const values = issue.code === 'custom' ? (issue.params as Values | undefined) : undefined;
    fields[String(issue.path[0])] ??= say(issue.message, values);
  }
  throw invalid(fields);
}
