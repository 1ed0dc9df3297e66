// The format file. This module is loaded only when there is one, since zod is slow to start.
import * as z from 'zod';
import { messageOf, SluiceError } from '../../core/api/errors';
import { LEVELS } from '../../core/fields/levels';
import { DURATION_UNITS } from '../../core/time/durations';

const VERSION = 1;

const expression = z.string().superRefine((source, context) => {
  try {
    new RegExp(source);
  } catch (error) {
    context.addIssue({ code: 'custom', message: messageOf(error) });
  }
});

const errorRule = z.strictObject({ field: z.string(), matches: expression });
const sample = z.strictObject({
  text: z.string(),
  expect: z.record(z.string(), z.union([z.string(), z.number(), z.boolean(), z.null()])).optional(),
});

const schema = z.strictObject({
  version: z.literal(VERSION),
  name: z.string().min(1).optional(),
  pattern: z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(expression).min(1)),
  types: z.record(z.string(), z.enum(['text', 'number', 'flag'])).optional(),
  timeFormat: z.string().optional(),
  durationUnit: z.enum(DURATION_UNITS).optional(),
  levels: z.record(z.string(), z.enum(LEVELS)).optional(),
  error: z.preprocess((value) => (Array.isArray(value) ? value : [value]), z.array(errorRule)).optional(),
  multiline: z.union([z.boolean(), z.strictObject({ start: expression })]).optional(),
  samples: z
    .array(z.preprocess((value) => (typeof value === 'string' ? { text: value } : value), sample))
    .optional(),
});

export type Definition = z.infer<typeof schema>;

/** Checks the shape of a format file's text. */
export function parseDefinition(text: string): Definition {
  let value;
  try {
    value = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    const hint = /\\[^"\\/bfnrtu]/.test(text.replaceAll('\\\\', ''))
      ? ' In JSON, each backslash is written twice.'
      : '';
    throw new SluiceError('usage', `It is not JSON: ${messageOf(error)}.${hint}`);
  }
  if (value?.version > VERSION)
    throw new SluiceError(
      'usage',
      `It has version ${value.version}, which needs a newer Sluice. This one reads version ${VERSION}.`,
    );
  if (value?.version !== VERSION)
    throw new SluiceError('usage', `It must be an object with "version": ${VERSION}.`);
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => {
    const key = path.filter((step) => typeof step === 'string').join('.');
    return key ? `"${key}": ${message}.` : `${message}.`;
  });
  throw new SluiceError('usage', faults.join(' '));
}
