import { readFile, stat } from 'node:fs/promises';
import { messageOf, SluiceError } from '../../core/api/errors';
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { standardMeaningOf } from '../../core/fields/key-names';
import { timePattern } from '../../core/time/strftime';
import { frameRows } from '../entries';
import type { Entry } from '../entry';
import type { Reader } from '../format';
import { parseDefinition } from './definition';
import type { AnyDefinition, PatternDefinition } from './definition';
import { groupsUsedBy } from './group-values';
import { fieldOf } from './named-values';
import { asPatterns } from './pattern-reader';

const MAX_BYTES = 1 << 20;

const fault = (message: string): SluiceError => new SluiceError('usage', message);

const groupsIn = (source: string): string[] => Object.keys(new RegExp(`|${source}`).exec('')?.groups ?? {});

/** The names of a pattern's groups and values. */
const namesOf = ({ pattern, values }: PatternDefinition): string[] => [
  ...pattern.flatMap((variant) => [...groupsIn(variant.match), ...Object.keys(variant.values ?? {})]),
  ...Object.keys(values ?? {}),
];

/** The fields and columns that they give. */
export const givenBy = (definition: PatternDefinition): string[] =>
  namesOf(definition).map((name) => definition.fields?.[name] ?? name);

function checkNames(definition: PatternDefinition): void {
  const { pattern, types = {}, fields = {}, error = [] } = definition;
  const names = [...new Set([...namesOf(definition), ...givenBy(definition)])];
  if (names.length === 0) throw fault('"pattern" has no named group, such as (?<message>.*).');
  const templates = [definition, ...pattern].flatMap(({ values = {} }) => Object.values(values));
  const uses = [
    ...Object.keys(types).map((name) => ['types', name]),
    ...Object.keys(fields).map((name) => ['fields', name]),
    ...templates.flatMap(groupsUsedBy).map((name) => ['values', name]),
    ...error.filter(({ field }) => !STANDARD_FIELDS.has(field)).map(({ field }) => ['error', field]),
    ...(definition.timeFormat === undefined ? [] : [['timeFormat', 'time']]),
    ...(definition.levels === undefined ? [] : [['levels', 'level']]),
  ];
  for (const [key, name] of uses)
    if (!names.includes(name))
      throw fault(`"${key}" needs a group named "${name}", but the pattern has only ${names.join(', ')}.`);
}

function misfitOf(entry: Entry, definition: AnyDefinition): string {
  const types = 'types' in definition ? definition.types : undefined;
  const name = [...STANDARD_FIELDS.keys(), ...Object.keys(types ?? {})].find((name) =>
    standardMeaningOf(name)
      ? entry.extra.has(`_${name}`)
      : /number|flag/.test(types?.[name] ?? '') && typeof fieldOf(entry, name) === 'string',
  );
  if (name === undefined) return 'has a value that cannot be read.';
  const hint = { time: ' See "timeFormat".', level: ' See "levels".' }[name] ?? '';
  return `has "${fieldOf(entry, name)}", which cannot be read as its ${name}.${hint}`;
}

/** Gives the reader for a log of these lines. */
type ReaderMaker = (definition: AnyDefinition, lines: readonly string[]) => Promise<Reader>;

async function checkSamples(definition: AnyDefinition, readerFor: ReaderMaker): Promise<void> {
  for (const [index, { text, expect = {} }] of (definition.samples ?? []).entries()) {
    const sample = `Sample ${index + 1}`;
    const lines = text.split(/\r?\n/);
    const reader = await readerFor(definition, lines);
    const entries = Array.from(frameRows(reader, lines), (row) =>
      row.orphan ? null : reader.parse(row.text),
    );
    if (entries.length > 1)
      throw fault(`${sample} is read as ${entries.length} rows, not one. See "multiline".`);
    const [entry] = entries;
    if (!entry)
      throw fault(`${sample} does not match the ${'base' in definition ? 'base' : 'pattern'}: ${text}`);
    if (entry.repaired) throw fault(`${sample} ${misfitOf(entry, definition)}`);
    for (const [name, expected] of Object.entries(expect)) {
      const found = fieldOf(entry, name);
      if (found !== expected)
        throw fault(`${sample} gives ${name} ${JSON.stringify(found)}, not ${JSON.stringify(expected)}.`);
    }
  }
}

function checkTimeFormats(definition: AnyDefinition): void {
  const variants = 'base' in definition ? [] : asPatterns(definition).pattern;
  for (const { timeFormat } of [definition, ...variants])
    if (timeFormat !== undefined) timePattern(timeFormat);
  if ('base' in definition && definition.timeFormat !== undefined)
    if (!Object.values(definition.fields ?? {}).includes('time'))
      throw fault('With a "base", "timeFormat" needs "fields" to name the key that gives "time".');
}

async function readText(path: string): Promise<string> {
  const info = await stat(path);
  if (info.isDirectory() || info.size > MAX_BYTES) throw fault('It is not a small JSON file.');
  const bytes = await readFile(path);
  // Windows PowerShell saves text as UTF-16.
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
}

/** Reads a format file, or takes its text, and checks it against its own samples. */
export async function loadDefinition(
  source: { path: string } | { text: string },
  readerFor: ReaderMaker,
): Promise<AnyDefinition> {
  try {
    const definition = parseDefinition('path' in source ? await readText(source.path) : source.text);
    if (!('base' in definition)) checkNames(asPatterns(definition));
    checkTimeFormats(definition);
    await checkSamples(definition, readerFor);
    return definition;
  } catch (error) {
    const subject = 'path' in source ? `The format file ${source.path}` : 'The format';
    throw fault(`${subject} cannot be used. ${messageOf(error)}`);
  }
}
