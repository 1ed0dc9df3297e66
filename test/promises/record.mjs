// Records the answers of a release, which every later build must go on giving:
//
//   node test/promises/record.mjs PATH_OF_A_BUILT_RELEASE NAME
//
// It asks what cases.mjs lists, and writes answers/NAME. Add cases and inputs for whatever the release adds, but
// never change an input, since earlier answers depend on it. An answer is edited only where the release was wrong,
// in the commit that corrects it.
import { cpSync, existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { ANSWERS, copyInputs, routesOf, run, statePath, withServer } from './ask.mjs';
import { COMMANDS, EXPORTS, FILTER_SOURCES, FILTERS, PREFERENCES, STORED_LOGS } from './cases.mjs';

const [release, name] = process.argv.slice(2);
const cli = resolve(release ?? '', 'out/main/cli.js');
if (!name || !existsSync(cli) || existsSync(join(ANSWERS, name))) {
  console.error('Give the folder of a built release, and a name that has no answers yet.');
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'sluice-record-'));

async function outputOf(...args) {
  const { status, stdout, stderr } = await run(cli, folder, { args });
  if (status !== 0) throw new Error(`sluice ${args.join(' ')} failed: ${stderr}`);
  return stdout;
}

/** As lines, so that an answer can be read, and its correction reviewed. */
const linesOf = (text) => text.split('\n');

async function recordCommands(commands) {
  const answers = [];
  for (const command of commands) {
    const { status, stdout, files } = await run(cli, folder, command);
    const written = Object.entries(files).map(([file, content]) => [file, linesOf(content)]);
    answers.push({
      ...command,
      status,
      stdout: linesOf(stdout),
      files: command.writes && Object.fromEntries(written),
    });
  }
  return answers;
}

async function recordExports() {
  mkdirSync(join(folder, 'exports'));
  for (const [file, args] of Object.entries(EXPORTS))
    await outputOf('export', ...args, '--output', `exports/${file}`);
  return recordCommands(
    Object.keys(EXPORTS).map((file) => ({
      form: 'jsonl',
      args: ['export', `exports/${file}`, '--as', 'jsonl'],
    })),
  );
}

/** By log and filter, the lines on which the selected rows begin. */
async function recordFilters() {
  const filters = structuredClone(FILTERS);
  for (const [command, log] of FILTER_SOURCES) {
    const found = JSON.parse(await outputOf(command, log, '--json'));
    (filters[log] ??= []).push(...found.map(({ filter }) => filter));
  }
  const answers = {};
  for (const [log, texts] of Object.entries(filters)) {
    answers[log] = {};
    for (const text of texts) {
      const csv = await outputOf('export', log, `--filter=${text}`, '--columns', 'line');
      answers[log][text] = (csv.match(/\d+/g) ?? []).sort((a, b) => a - b).join(' ');
    }
  }
  return answers;
}

/** The release's own server writes state.json. */
const recordServer = () =>
  withServer(cli, folder, async ({ url, call }) => {
    await call('start');
    await call('savePreferences', PREFERENCES);
    for (const log of STORED_LOGS) await call('rememberLog', log);
    return routesOf(url);
  });

try {
  copyInputs(folder);
  const answers = {
    commands: await recordCommands(COMMANDS),
    reopened: await recordExports(),
    filters: await recordFilters(),
    routes: await recordServer(),
  };
  const target = join(ANSWERS, name);
  cpSync(join(folder, 'exports'), join(target, 'exports'), { recursive: true });
  cpSync(statePath(folder), join(target, 'state.json'));
  for (const [part, content] of Object.entries(answers))
    writeFileSync(join(target, `${part}.json`), `${JSON.stringify(content, null, 2)}\n`);
} finally {
  rmSync(folder, { recursive: true });
}
