// The benchmark's logs, each written once and kept. They take 25 GB; set SLUICE_BENCH_LOGS to choose where.
import { execFileSync } from 'node:child_process';
import {
  closeSync,
  createReadStream,
  createWriteStream,
  existsSync,
  mkdirSync,
  openSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGzip } from 'node:zlib';

export const FOLDER = process.env.SLUICE_BENCH_LOGS ?? join(tmpdir(), 'sluice-bench');
mkdirSync(FOLDER, { recursive: true });

/** `write` gives the right answers. They are stored last, which marks the log as whole. */
export async function kept(name, write) {
  const path = join(FOLDER, name);
  if (!existsSync(`${path}.answers`)) {
    console.error(`Writing ${name}`);
    writeFileSync(`${path}.answers`, JSON.stringify(await write(path)));
  }
  return { path, answers: JSON.parse(readFileSync(`${path}.answers`, 'utf8')) };
}

/** Public logs and further generators, which are no part of a clone. */
export const SHARED = join('..', 'shared');

/** Shrinks the logs, to try the benchmark itself. The figures then mean little. */
const SCALE = Number(process.env.SCALE ?? 1);
export const ROWS = 3e6 * SCALE;
/** The size at which formats are compared. It is the same for all, so that fixed costs favour none. */
export const LIKE_SIZE = 3e8 * SCALE;

const OWN_FORMATS = ['iis', 'combined', 'json'];
export const FORMATS = [
  ...OWN_FORMATS,
  ...['caddy', 'logfmt', 'csv', 'alb', 'haproxy', 'syslog', 'docker', 'cri'],
];

export const generatorOf = (format) =>
  OWN_FORMATS.includes(format) ? 'test/bench/make-log.mjs' : join(SHARED, 'tools', 'make-log.mjs');

const generate = (format, rows, path) =>
  JSON.parse(execFileSync(process.execPath, [generatorOf(format), format, String(rows), path]));

export const generated = (format, rows = ROWS) =>
  kept(`${format}-${rows}.log`, (path) => generate(format, rows, path));

export const generatedToSize = (format) =>
  kept(`${format}-${LIKE_SIZE / 1e6}mb.log`, (path) => {
    const trial = 10_000;
    generate(format, trial, path);
    return generate(format, Math.round((trial * LIKE_SIZE) / statSync(path).size), path);
  });

/** The same lines in a folder of files, each of which begins with the log's `#` lines. */
export const inFiles = (log, count) =>
  kept(`${basename(log.path, '.log')}-in-${count}`, (folder) => {
    rmSync(folder, { recursive: true, force: true });
    mkdirSync(folder);
    const text = readFileSync(log.path);
    const lineAfter = (at) => text.indexOf(10, at) + 1 || text.length;
    let from = 0;
    while (text[from] === 35) from = lineAfter(from);
    const header = text.subarray(0, from);
    for (let file = 1; file <= count; file++) {
      const to = lineAfter(from + Math.floor((text.length - from) / (count - file + 1)) - 1);
      writeFileSync(join(folder, `${file}.log`), Buffer.concat([header, text.subarray(from, to)]));
      from = to;
    }
    return log.answers;
  });

function writeLines(path, count, lineAt) {
  const file = openSync(path, 'w');
  for (let from = 0; from < count; from += 10_000) {
    writeSync(
      file,
      Array.from({ length: Math.min(10_000, count - from) }, (_, i) => lineAt(from + i)).join(''),
    );
  }
  closeSync(file);
  return { entries: count };
}

const FIELDS = '#Fields: date time c-ip cs-method cs-uri-stem sc-status sc-bytes time-taken\n';
const address = (n) => `10.${(n >> 16) & 255}.${(n >> 8) & 255}.${n & 255}`;

function shortRow(second, n) {
  const time = new Date(Date.UTC(2026, 2, 1) + second * 1000).toISOString();
  return `${time.slice(0, 10)} ${time.slice(11, 19)} ${address(n)} GET /item/${n} 200 ${n % 9000} ${n % 700}\n`;
}

const shortRows = (path, count, rowAt) => writeLines(path, count, (i) => (i === 0 ? FIELDS : '') + rowAt(i));

export const shortRowsLog = () =>
  kept(`short-${ROWS}.log`, (path) => ({
    ...shortRows(path, ROWS, (i) => shortRow(i >> 4, i % 5000)),
    clients: 5000,
  }));

export const SHAPES = {
  '3 million short rows, 5,000 paths and clients': shortRowsLog,
  'the same, shuffled in time': () =>
    kept('shuffled.log', (path) => ({
      ...shortRows(path, 3e6, (i) => shortRow(((i * 1_000_003) % 3e6) >> 4, i % 5000)),
      clients: 5000,
    })),
  'the same, every path and client distinct': () =>
    kept('distinct.log', (path) => ({ ...shortRows(path, 3e6, (i) => shortRow(i >> 4, i)), clients: 3e6 })),
  'the iis log in gzip': () =>
    kept(`iis-${ROWS}.log.gz`, async (path) => {
      const plain = await generated('iis');
      await pipeline(createReadStream(plain.path), createGzip({ level: 4 }), createWriteStream(path));
      return plain.answers;
    }),
  '10 million plain lines of 5 bytes': () =>
    kept('lines-10.log', (path) => writeLines(path, 1e7, (i) => `n${100 + (i % 900)}\n`)),
  '100 million plain lines of 5 bytes': () =>
    kept('lines-100.log', (path) => writeLines(path, 1e8, (i) => `n${100 + (i % 900)}\n`)),
};
