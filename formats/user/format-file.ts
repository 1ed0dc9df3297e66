import { readFile, stat } from 'node:fs/promises';
import { messageOf, SluiceError } from '../../core/api/errors';
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { standardMeaningOf } from '../../core/fields/key-names';
import { frameRows } from '../entries';
import { trialEnvironment } from '../text/text-format';
import { parseDefinition } from './definition';
import type { Definition } from './definition';
import { fieldOf, patternReader } from './pattern-reader';

const MAX_BYTES = 1 << 20;

const fault = (message: string): SluiceError => new SluiceError('usage', message);

export const groupsOf = ({ pattern }: Definition): string[] =>
  pattern.flatMap((source) => Object.keys(new RegExp(`|${source}`).exec('')?.groups ?? {}));

function checkNames(definition: Definition): void {
  const groups = groupsOf(definition);
  if (groups.length === 0) throw fault('"pattern" has no named group, such as (?<message>.*).');
  const uses = [
    ...Object.keys(definition.types ?? {}).map((name) => ['types', name]),
    ...(definition.error ?? [])
      .filter(({ field }) => !STANDARD_FIELDS.has(field))
      .map(({ field }) => ['error', field]),
    ...(definition.timeFormat === undefined ? [] : [['timeFormat', 'time']]),
    ...(definition.levels === undefined ? [] : [['levels', 'level']]),
  ];
  for (const [key, name] of uses)
    if (!groups.includes(name))
      throw fault(`"${key}" needs a group named "${name}", but the pattern has only ${groups.join(', ')}.`);
}

function checkSamples(definition: Definition): void {
  const reader = patternReader(definition, trialEnvironment());
  for (const [index, { text, expect = {} }] of (definition.samples ?? []).entries()) {
    const sample = `Sample ${index + 1}`;
    const rows = [...frameRows(reader, text.split(/\r?\n/))];
    if (rows.length > 1) throw fault(`${sample} is read as ${rows.length} rows, not one. See "multiline".`);
    const entry = rows.length === 1 && !rows[0].orphan ? reader.parse(rows[0].text) : null;
    if (!entry) throw fault(`${sample} does not match the pattern: ${text}`);
    if (entry.repaired) {
      const misfits = groupsOf(definition).filter((name) =>
        standardMeaningOf(name)
          ? entry.extra.has(`_${name}`)
          : (definition.types?.[name] ?? 'text') !== 'text' && typeof fieldOf(entry, name) === 'string',
      );
      const hint = { time: ' See "timeFormat".', level: ' See "levels".' }[misfits[0]] ?? '';
      throw fault(
        `${sample} has "${fieldOf(entry, misfits[0])}", which cannot be read as its ${misfits[0]}.${hint}`,
      );
    }
    for (const [name, expected] of Object.entries(expect)) {
      const found = fieldOf(entry, name);
      if (found !== expected)
        throw fault(`${sample} gives ${name} ${JSON.stringify(found)}, not ${JSON.stringify(expected)}.`);
    }
  }
}

async function readText(path: string): Promise<string> {
  const info = await stat(path);
  if (info.isDirectory() || info.size > MAX_BYTES) throw fault('It is not a small JSON file.');
  const bytes = await readFile(path);
  // Windows PowerShell saves text as UTF-16.
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? 'utf16le' : 'utf8');
}

/** Reads a format file, or takes its text, and checks it against its own samples. */
export async function loadDefinition(source: { path: string } | { text: string }): Promise<Definition> {
  try {
    const definition = parseDefinition('path' in source ? await readText(source.path) : source.text);
    checkNames(definition);
    checkSamples(definition);
    return definition;
  } catch (error) {
    const subject = 'path' in source ? `The format file ${source.path}` : 'The format';
    throw fault(`${subject} cannot be used. ${messageOf(error)}`);
  }
}
