import { existsSync } from 'node:fs';
import { basename } from 'node:path';
import { SluiceError } from '../core/api/errors';
import type { ReadOptions } from '../core/api/options';
import { STANDARD_FIELDS } from '../core/fields/fields';
import { BASE_FILE, FORMAT_FILE, PARSER, PATTERN_FILE } from './choice';
import type { Corrected, FormatChoice } from './choice';
import { createReader } from './create-reader';
import { detect } from './detect';
import type { Learnt } from './detect';
import { frameRows } from './entries';
import { NO_FACTS } from './facts';
import type { Reader } from './format';
import { plain } from './plain';
import { DETECTED, formatNamed, FORMATS } from './registry';
import { trialEnvironment } from './text/text-format';
import type { Description } from './text/text-format';
import type { BaseDefinition } from './user/definition';
import { tryParser } from './user/parser-module';
import { asPatterns, patternReader } from './user/pattern-reader';
import { checkLogFormat, logFormat as serverFormat } from './web/log-format';

type Chosen = Pick<FormatChoice, 'name' | 'title' | 'settings' | 'dateOrder'> & Description;

function builtIn({ name, settings }: Learnt): Chosen {
  const format = formatNamed(name);
  return { name, settings, title: format.title, ...format.describe?.(settings) };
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
    unitWarning: base.unitWarning,
    dateOrder: definition.dateOrder,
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
    dateOrder: 'dateOrder' in settings ? settings.dateOrder : undefined,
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
  return builtIn({ name: named.name, settings: named.learn(lines) });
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
  const chosen = own ?? builtIn(detect(DETECTED, lines) ?? { name: plain.name, settings: null });
  const choice = {
    ...chosen,
    isDetected: !own,
    dateOrder: options.dateOrder ?? chosen.dateOrder,
    facts: NO_FACTS,
    durationUnit: options.durationUnit ?? chosen.durationUnit ?? null,
    warnings: [...(chosen.warnings ?? [])],
    unitWarning: options.durationUnit ? undefined : chosen.unitWarning,
  };
  if (own && readsNothing(await createReader(choice, trialEnvironment()), lines))
    choice.warnings.push(`None of the first lines can be read as "${choice.title}".`);
  return choice;
}
