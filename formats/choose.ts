import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { SluiceError } from '../core/api/errors';
import type { ReadOptions } from '../core/api/options';
import { STANDARD_FIELDS } from '../core/fields/fields';
import type { DurationUnit } from '../core/time/durations';
import { KNOWN_FORMATS } from './catalogue';
import { detect } from './detect';
import type { Learnt } from './detect';
import { frameRows } from './entries';
import type { Environment, Reader } from './format';
import { plain } from './plain';
import { CONTAINER_FORMATS, TEXT_FORMATS } from './text';
import { blendOf, describeAll } from './text/inner';
import { trialEnvironment } from './text/text-format';
import type { Description, TextFormat } from './text/text-format';
import { baseEnvironment, correctedReader } from './user/base-reader';
import type { BaseDefinition, Definition, PatternDefinition } from './user/definition';
import { parserReader, tryParser } from './user/parser-module';
import type { ParserSettings } from './user/parser-module';
import { asPatterns, patternReader } from './user/pattern-reader';
import { WEB_FORMATS } from './web';
import { checkLogFormat, logFormat as serverFormat } from './web/log-format';

const DETECTED: TextFormat[] = [...CONTAINER_FORMATS, ...KNOWN_FORMATS, ...WEB_FORMATS, ...TEXT_FORMATS];

export const FORMATS: TextFormat[] = [...DETECTED, plain];

const FORMAT_FILE = 'format-file';
/** Version 2 has names of its own, so that a cluster, which reads only version 1, refuses it. */
const PATTERN_FILE = 'format-file-2';
const BASE_FILE = 'corrected-format';
const PARSER = 'parser';

/** How one file is read. It is plain JSON, and all that a worker needs to make the file's reader. */
export interface FormatChoice extends Learnt {
  title: string;
  /** Further formats that are mixed into the file. */
  others?: Learnt[];
  durationUnit: DurationUnit | null;
  warnings: string[];
  /** The log's own names for standard fields, such as `msg` for `message`. */
  aliases?: Record<string, string>;
}

type Chosen = Pick<FormatChoice, 'name' | 'title' | 'settings' | 'others'> & Description;

function formatNamed(name: string): TextFormat {
  const format = FORMATS.find((known) => known.name === name.toLowerCase());
  if (format) return format;
  const names = FORMATS.map((known) => known.name).sort();
  throw new SluiceError(
    'usage',
    `There is no format or format file "${name}". The formats are: ${names.join(', ')}.`,
  );
}

function builtIn(parts: readonly Learnt[]): Chosen {
  const [main, ...others] = parts;
  const title = parts.map(({ name }) => formatNamed(name).title).join(' and ');
  return { ...main, title, ...(others.length > 0 && { others }), ...describeAll(FORMATS, parts) };
}

interface Corrected {
  definition: BaseDefinition;
  base: FormatChoice;
}

async function fromBase(
  definition: BaseDefinition,
  lines: readonly string[],
  options: ReadOptions,
): Promise<Chosen> {
  const base = await chooseFormat(lines, {
    format: definition.base === 'auto' ? undefined : formatNamed(definition.base).name,
    durationUnit: options.durationUnit ?? definition.durationUnit,
    dateOrder: options.dateOrder ?? definition.dateOrder,
  });
  const fields = definition.fields ?? {};
  const aliases = Object.entries({ ...base.aliases, ...fields }).flatMap(([key, field]) =>
    field && field !== 'request' && !STANDARD_FIELDS.has(key) ? [[key, field]] : [],
  );
  return {
    name: BASE_FILE,
    title: definition.name ?? base.title,
    settings: { definition, base } satisfies Corrected,
    durationUnit: base.durationUnit ?? (Object.values(fields).includes('duration') ? 'ms' : null),
    warnings: base.warnings,
    aliases: Object.fromEntries(aliases),
  };
}

async function fromFormatFile(
  source: { path: string } | { text: string },
  lines: readonly string[],
  options: ReadOptions,
): Promise<Chosen> {
  const { givenBy, loadDefinition } = await import('./user/format-file');
  const settings = await loadDefinition(source, async (definition, sample) =>
    'base' in definition
      ? createReader(await fromBase(definition, sample, {}), trialEnvironment())
      : patternReader(definition, trialEnvironment()),
  );
  if ('base' in settings) return fromBase(settings, lines, options);
  return {
    name: settings.version === 1 ? FORMAT_FILE : PATTERN_FILE,
    title: settings.name ?? ('path' in source ? basename(source.path) : 'Your own format'),
    settings,
    durationUnit: givenBy(asPatterns(settings)).includes('duration') ? (settings.durationUnit ?? 'ms') : null,
  };
}

/** The format that the options ask for; null if they leave it to detection. */
async function asked(lines: readonly string[], options: ReadOptions): Promise<Chosen | null> {
  const { format, formatText, logFormat, parser } = options;
  if ([format, formatText, logFormat, parser].filter(Boolean).length > 1)
    throw new SluiceError('usage', 'Give only one of a format, a log format and a parser.');
  if (parser)
    return { name: PARSER, title: basename(parser), ...(await tryParser(parser, lines, trialEnvironment())) };
  if (formatText) return fromFormatFile({ text: formatText }, lines, options);
  if (logFormat) {
    checkLogFormat(logFormat);
    const { name, title } = serverFormat;
    return { name, title, settings: logFormat, ...serverFormat.describe?.(logFormat) };
  }
  if (!format) return null;
  if (!FORMATS.some(({ name }) => name === format) && existsSync(format))
    return fromFormatFile({ path: format }, lines, options);
  const named = formatNamed(format);
  return builtIn([{ name: named.name, settings: named.learn(lines) }]);
}

function readsNothing(reader: Reader, lines: readonly string[]): boolean {
  let rows = 0;
  for (const row of frameRows(reader, lines)) {
    if (!row.orphan && reader.parse(row.text)) return false;
    rows++;
  }
  return rows > 0;
}

/** Decides from the user's options and the first clean lines of a file. */
export async function chooseFormat(lines: readonly string[], options: ReadOptions): Promise<FormatChoice> {
  const own = await asked(lines, options);
  const parts = own ? [] : detect(DETECTED, lines);
  const {
    unitWarning,
    warnings = [],
    durationUnit,
    ...chosen
  } = own ?? builtIn(parts.length > 0 ? parts : [{ name: plain.name, settings: null }]);
  const choice = {
    ...chosen,
    durationUnit: options.durationUnit ?? durationUnit ?? null,
    warnings: [...warnings],
  };
  if (unitWarning && !options.durationUnit) choice.warnings.push(unitWarning);
  if (own && readsNothing(await createReader(choice, trialEnvironment()), lines))
    choice.warnings.push(`None of the first lines can be read as "${choice.title}".`);
  return choice;
}

export async function createReader(
  choice: Learnt & Pick<FormatChoice, 'others'>,
  environment: Environment,
): Promise<Reader> {
  const { name, settings, others } = choice;
  if (name === FORMAT_FILE || name === PATTERN_FILE)
    return patternReader(settings as Definition | PatternDefinition, environment);
  if (name === BASE_FILE) {
    const { definition, base } = settings as Corrected;
    const inner = baseEnvironment(definition, environment);
    return correctedReader(await createReader(base, inner), definition, inner);
  }
  if (name === serverFormat.name) return serverFormat.reader(settings as string, environment);
  if (name === PARSER) return parserReader(settings as ParserSettings, environment);
  return others
    ? blendOf(FORMATS, [choice, ...others], environment)
    : formatNamed(name).reader(settings, environment);
}
