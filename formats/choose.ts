import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { SluiceError } from '../core/api/errors';
import type { ReadOptions } from '../core/api/options';
import type { DurationUnit } from '../core/time/durations';
import { detect } from './detect';
import type { Learnt } from './detect';
import { frameRows } from './entries';
import type { Environment, Reader } from './format';
import { plain } from './plain';
import { CONTAINER_FORMATS, TEXT_FORMATS } from './text';
import { blendOf, describeAll } from './text/inner';
import { trialEnvironment } from './text/text-format';
import type { Description, TextFormat } from './text/text-format';
import type { Definition } from './user/definition';
import { parserReader, tryParser } from './user/parser-module';
import type { ParserSettings } from './user/parser-module';
import { patternReader } from './user/pattern-reader';
import { WEB_FORMATS } from './web';
import { checkLogFormat, logFormat as serverFormat } from './web/log-format';

const DETECTED: TextFormat[] = [...CONTAINER_FORMATS, ...WEB_FORMATS, ...TEXT_FORMATS];

export const FORMATS: TextFormat[] = [...DETECTED, plain];

const FORMAT_FILE = 'format-file';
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

async function fromFormatFile(source: { path: string } | { text: string }): Promise<Chosen> {
  const { groupsOf, loadDefinition } = await import('./user/format-file');
  const settings = await loadDefinition(source);
  return {
    name: FORMAT_FILE,
    title: settings.name ?? ('path' in source ? basename(source.path) : 'Your own format'),
    settings,
    durationUnit: groupsOf(settings).includes('duration') ? (settings.durationUnit ?? 'ms') : null,
  };
}

/** The format that the options ask for; null if they leave it to detection. */
async function asked(lines: readonly string[], options: ReadOptions): Promise<Chosen | null> {
  const { format, formatText, logFormat, parser } = options;
  if ([format, formatText, logFormat, parser].filter(Boolean).length > 1)
    throw new SluiceError('usage', 'Give only one of a format, a log format and a parser.');
  if (parser)
    return { name: PARSER, title: basename(parser), ...(await tryParser(parser, lines, trialEnvironment())) };
  if (formatText) return fromFormatFile({ text: formatText });
  if (logFormat) {
    checkLogFormat(logFormat);
    const { name, title } = serverFormat;
    return { name, title, settings: logFormat, ...serverFormat.describe?.(logFormat) };
  }
  if (!format) return null;
  if (!FORMATS.some(({ name }) => name === format) && existsSync(format))
    return fromFormatFile({ path: format });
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

export async function createReader(choice: FormatChoice, environment: Environment): Promise<Reader> {
  const { name, settings, others } = choice;
  if (name === FORMAT_FILE) return patternReader(settings as Definition, environment);
  if (name === serverFormat.name) return serverFormat.reader(settings as string, environment);
  if (name === PARSER) return parserReader(settings as ParserSettings, environment);
  return others
    ? blendOf(FORMATS, [choice, ...others], environment)
    : formatNamed(name).reader(settings, environment);
}
