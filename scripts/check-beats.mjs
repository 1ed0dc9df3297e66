// Compares time, status, method and path from the built command line with Elastic's expected results.
//
//   node scripts/check-beats.mjs FOLDER
//
// FOLDER holds Filebeat's module tests: each X.log beside its X.log-expected.json.
import { execFileSync } from 'node:child_process';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const CLI = fileURLToPath(new URL('../out/main/cli.js', import.meta.url));
const FIELDS = ['time', 'status', 'method', 'path'];

/** Differences that are meant: why, and a test of one field of one row. */
const EXPLAINED = [
  [
    'Elastic writes Apache’s methods in lower case',
    ({ field, ours, theirs }) => field === 'method' && ours?.toLowerCase() === theirs,
  ],
  [
    'Elastic’s results for HAProxy hold no time',
    ({ field, theirs, file }) => field === 'time' && theirs === null && file.startsWith('haproxy/'),
  ],
];

function expectedRow(event) {
  const [method, target] = event['haproxy.http.request.raw_request_line']?.split(' ') ?? [];
  const present = (value) => (value === undefined || value === '-' ? null : value);
  return {
    time: event['@timestamp'] ? new Date(event['@timestamp']).toISOString() : null,
    status: present(event['http.response.status_code']),
    method: present(event['http.request.method'] ?? method),
    path: present(event['url.path'] ?? (event['url.original'] ?? target)?.split('?')[0]),
  };
}

function exportedRows(path, zone) {
  const output = execFileSync(process.execPath, [CLI, 'export', path, '--as', 'jsonl', `--log-tz=${zone}`], {
    encoding: 'utf8',
    stdio: 'pipe',
  });
  const rows = output.split('\n').filter(Boolean);
  return rows.map((row) => JSON.parse(row)).sort((one, other) => one.line - other.line);
}

const folder = process.argv[2];
const files = (folder ? readdirSync(folder, { recursive: true }) : [])
  .filter((name) => name.endsWith('-expected.json'))
  .sort();
if (files.length === 0) {
  console.error('usage: check-beats.mjs FOLDER, where FOLDER holds files named *-expected.json');
  process.exit(2);
}

const counts = new Map();
const faults = [];
let entries = 0;
for (const expectedFile of files) {
  const file = expectedFile.replace(/-expected\.json$/, '');
  const events = JSON.parse(readFileSync(join(folder, expectedFile), 'utf8'));
  const rows = exportedRows(join(folder, file), events[0]['event.timezone'] ?? 'UTC');
  if (rows.length !== events.length) {
    faults.push(`${file}: ${rows.length} rows, but Elastic has ${events.length}`);
    continue;
  }
  entries += rows.length;
  for (const [at, row] of rows.entries()) {
    const expected = expectedRow(events[at]);
    if (row.parse === 'unparsed') faults.push(`${file}:${row.line}: unparsed`);
    for (const field of FIELDS) {
      const [ours, theirs] = [row[field] ?? null, expected[field]];
      if (ours === theirs) continue;
      const [reason] = EXPLAINED.find(([, explains]) => explains({ file, field, ours, theirs })) ?? [];
      if (reason) counts.set(reason, (counts.get(reason) ?? 0) + 1);
      else faults.push(`${file}:${row.line}: ${field} is ${ours}, but Elastic has ${theirs}`);
    }
  }
}

for (const [reason, count] of counts) console.log(`${count} explained: ${reason}`);
for (const fault of faults) console.log(fault);
console.log(`${entries} entries in ${files.length} files, ${faults.length} unexplained differences`);
process.exitCode = faults.length > 0 ? 1 : 0;
