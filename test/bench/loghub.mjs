// Real application logs: loghub's samples, repeated. The right answers come from loghub's own labels of each line.
import { appendFileSync, existsSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { kept, LIKE_SIZE, SHARED } from './logs.mjs';

export const LOGHUB = join(SHARED, 'logs', 'loghub');

const LEVELS = {
  info: 'info',
  warn: 'warn',
  warning: 'warn',
  error: 'error',
  severe: 'error',
  fatal: 'fatal',
};

const sampleOf = (name) => join(LOGHUB, name, `${name}_2k.log`);

export const loghubNames = () =>
  existsSync(LOGHUB) ? readdirSync(LOGHUB).filter((name) => existsSync(sampleOf(name))) : [];

/** One column of the labels, with a value for each line of the sample. */
export function labelsOf(name, column) {
  const [header, ...rows] = readFileSync(`${sampleOf(name)}_structured.csv`, 'utf8')
    .trim()
    .split(/\r?\n/)
    .map((line) => Array.from(line.matchAll(/(?:^|,)((?:"[^"]*")+|[^,]*)/g), ([, cell]) => cell));
  return rows.map((row) => row[header.indexOf(column)]);
}

export function tally(values, weight) {
  const counts = {};
  for (const value of values) counts[value] = (counts[value] ?? 0) + weight;
  return counts;
}

export const repeated = (name) =>
  kept(`${name}-${LIKE_SIZE / 1e6}mb.log`, (path) => {
    const text = readFileSync(sampleOf(name), 'latin1');
    const sample = Buffer.from(text.endsWith('\n') ? text : `${text}\r\n`, 'latin1');
    const copies = Math.max(1, Math.round(LIKE_SIZE / sample.length));
    rmSync(path, { force: true });
    for (let copy = 0; copy < copies; copy++) appendFileSync(path, sample);
    const levels = labelsOf(name, 'Level').map((word) => LEVELS[word?.toLowerCase()]);
    const entries = levels.length * copies;
    if (levels.includes(undefined)) return { entries };
    const counts = tally(levels, copies);
    return { entries, levels: counts, errors: (counts.error ?? 0) + (counts.fatal ?? 0) };
  });
