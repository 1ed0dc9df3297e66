// The format file. This module is loaded only when there is one, since zod is slow to start.
import * as z from 'zod';
import { messageOf, SluiceError } from '../../core/api/errors';
import { fieldsFrom } from '../../core/fields/fields';
import { LEVELS } from '../../core/fields/levels';
import { DATE_ORDERS } from '../../core/time/date-order';
import { DURATION_UNITS } from '../../core/time/durations';
import { DECODING_NAMES } from './group-values';

const VERSION = 2;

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

const asList = (value: unknown): unknown[] => (Array.isArray(value) ? value : [value]);

const shared = {
  name: z.string().min(1).optional(),
  timeFormat: z.string().optional(),
  durationUnit: z.enum(DURATION_UNITS).optional(),
  levels: z.record(z.string(), z.enum(LEVELS)).optional(),
  error: z.preprocess(asList, z.array(errorRule)).optional(),
  samples: z
    .array(z.preprocess((value) => (typeof value === 'string' ? { text: value } : value), sample))
    .optional(),
};

const version1 = z.strictObject({
  ...shared,
  version: z.literal(1),
  pattern: z.preprocess(asList, z.array(expression).min(1)),
  types: z.record(z.string(), z.enum(['text', 'number', 'flag'])).optional(),
  multiline: z.union([z.boolean(), z.strictObject({ start: expression })]).optional(),
});

const sharedIn2 = {
  ...shared,
  version: z.literal(2),
  dateOrder: z.enum(DATE_ORDERS).optional(),
  fields: z.record(z.string(), z.enum([...fieldsFrom('log'), 'request']).nullable()).optional(),
};

const values = z.record(z.string(), z.string()).optional();
const variant = z.strictObject({
  match: expression,
  timeFormat: shared.timeFormat,
  durationUnit: shared.durationUnit,
  values,
});

const withPattern = z.strictObject({
  ...sharedIn2,
  pattern: z.preprocess(
    asList,
    z.array(z.preprocess((value) => (typeof value === 'string' ? { match: value } : value), variant)).min(1),
  ),
  values,
  header: expression.optional(),
  types: z.record(z.string(), z.enum(['text', 'number', 'flag', ...DECODING_NAMES])).optional(),
  multiline: z
    .union([
      z.boolean(),
      z.strictObject({ start: expression, unlessAfter: expression.optional(), end: expression.optional() }),
    ])
    .optional(),
});

const withBase = z.strictObject({ ...sharedIn2, base: z.string().min(1) });

/** Version 1, which is all that a cluster reads. */
export type Definition = z.infer<typeof version1>;
export type PatternDefinition = z.infer<typeof withPattern>;
export type BaseDefinition = z.infer<typeof withBase>;
export type AnyDefinition = Definition | PatternDefinition | BaseDefinition;

function schemaFor(value: { version: unknown }): z.ZodType<AnyDefinition> {
  if (value.version === 1) return version1;
  if ('base' in value && 'pattern' in value)
    throw new SluiceError('usage', 'It must have a "pattern" or a "base", but not both.');
  return 'base' in value ? withBase : withPattern;
}

/** Checks the shape of a format file's text. One that needs no more than version 1 is returned as that. */
export function parseDefinition(text: string): AnyDefinition {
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
  if (value?.version !== 1 && value?.version !== 2)
    throw new SluiceError('usage', 'It must be an object with "version": 1 or 2.');
  const asVersion1 = version1.safeParse({ ...value, version: 1 });
  if (asVersion1.success) return asVersion1.data;
  const result = schemaFor(value).safeParse(value);
  if (result.success) return result.data;
  const faults = result.error.issues.map(({ path, message }) => {
    const key = path.filter((step) => typeof step === 'string' && step !== 'match').join('.');
    return key ? `"${key}": ${message}.` : `${message}.`;
  });
  throw new SluiceError('usage', faults.join(' '));
}
