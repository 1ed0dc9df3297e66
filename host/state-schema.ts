import * as z from 'zod';
import type { ReadOptions } from '../core/api/options';
import { MEASURES } from '../core/api/queries';
import { toTarget } from '../core/api/spark-address';
import { HIGHLIGHT_COLOURS, STATE_VERSION } from '../core/api/stored-state';
import type { Preferences, StoredLog, StoredState } from '../core/api/stored-state';
import { DATE_ORDERS } from '../core/time/date-order';
import { DURATION_UNITS } from '../core/time/durations';

const texts = z.array(z.string());
const pixels = z.number().min(0);

export const readOptionsSchema = z
  .object({
    format: z.string(),
    formatText: z.string(),
    logFormat: z.string(),
    parser: z.string(),
    durationUnit: z.enum(DURATION_UNITS),
    dateOrder: z.enum(DATE_ORDERS),
    encoding: z.string(),
    logZone: z.string(),
    noMmap: z.boolean(),
    noCache: z.boolean(),
    memory: z.number().positive(),
  } satisfies Record<keyof ReadOptions, z.ZodType>)
  .partial();

/** Moves a token out of the address, where it would be shown and stored. */
export const sparkTargetSchema = z
  .object({ address: z.string(), token: z.string().optional() })
  .transform(({ address, token }) => toTarget(address, token));

const table = z.object({
  by: z.string(),
  sort: z.enum([...MEASURES, 'errorRate', 'key']),
  reverse: z.boolean(),
  limit: z.int().min(0),
  of: z.string().optional(),
});

export const storedLogSchema = z.object({
  paths: texts.min(1),
  options: readOptionsSchema,
  view: z.object({
    filter: z.string(),
    tab: z.string(),
    sort: z.object({ field: z.string(), descending: z.boolean().optional() }).nullable(),
    endpoints: table,
    clients: table,
    zone: z.string().nullable(),
    columns: texts.nullable(),
    widths: z.record(z.string(), pixels),
    facets: texts.nullable(),
    raw: z.boolean(),
    wrap: z.boolean(),
    context: z.int().min(0).optional(),
    elapsed: z.boolean().optional(),
    logScales: texts,
    interval: z.number().positive().optional(),
    charted: z.string().optional(),
  }),
  bookmarks: z.array(
    z.object({
      file: z.string(),
      line: z.int(),
      text: z.string(),
      note: z.string(),
      time: z.number().optional(),
      summary: z.string().optional(),
    }),
  ),
  scroll: z.object({ top: z.number().min(0), cursor: z.int().min(0).nullable() }).optional(),
}) satisfies z.ZodType<StoredLog>;

export const preferencesSchema = z.object({
  recent: z.array(texts.min(1)),
  filterHistory: texts,
  savedFilters: z.array(z.object({ name: z.string(), filter: z.string() })),
  queryHistory: texts.optional(),
  savedQueries: z
    .array(z.object({ name: z.string(), text: z.string(), chart: z.enum(['lines', 'bars']).optional() }))
    .optional(),
  highlights: z.array(z.object({ text: z.string(), colour: z.enum(HIGHLIGHT_COLOURS) })),
  panes: z.record(z.string(), z.number().min(0)),
  tabs: z.object({ logs: z.array(texts.min(1)), active: z.int() }).optional(),
  readingLayout: z.boolean().optional(),
  window: z.object({ width: pixels, height: pixels, maximized: z.boolean() }).nullable(),
}) satisfies z.ZodType<Preferences>;

export const stateSchema = z.object({
  version: z.literal(STATE_VERSION),
  preferences: preferencesSchema,
  logs: z.array(storedLogSchema),
}) satisfies z.ZodType<StoredState>;
