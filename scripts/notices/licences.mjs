// Finds the licence texts of installed packages.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const LICENCE_FILE = /^(?:licen[cs]e|copying|ofl)\b/i;
const NOTICE_FILE = /^(?:notice|third.?party)/i;
/** For a package that was published without its licence: NAME@VERSION.txt, with + for a slash. */
const SUPPLIED = fileURLToPath(new URL('supplied', import.meta.url));
const RULE = '-'.repeat(80);

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
const textOf = (path) => readFileSync(path, 'utf8').replaceAll('\r\n', '\n').trim();

function installed(name, from) {
  const folder = join(from, 'node_modules', name);
  if (existsSync(folder)) return folder;
  return dirname(from) === from ? null : installed(name, dirname(from));
}

/** The folders of all that is installed along with a package. Optional ones may be for another system. */
export function dependenciesOf(folder, found = new Set()) {
  const { name: parent, dependencies = {}, optionalDependencies = {} } = manifestOf(folder);
  for (const name of Object.keys({ ...dependencies, ...optionalDependencies })) {
    const dependency = installed(name, resolve(folder));
    if (!dependency && !(name in optionalDependencies))
      throw new Error(`${name}, which ${parent} needs, is not installed`);
    if (dependency && !found.has(dependency)) dependenciesOf(dependency, found.add(dependency));
  }
  return found;
}

function noticeOf(folder) {
  const { name, version, license } = manifestOf(folder);
  const entries = readdirSync(folder, { withFileTypes: true }).filter((entry) => entry.isFile());
  const textsOf = (pattern) =>
    entries
      .map((entry) => entry.name)
      .sort()
      .filter((file) => pattern.test(file))
      .map((file) => textOf(join(folder, file)))
      .filter(Boolean);
  const suppliedName = `${name.replace('/', '+')}@${version}.txt`;
  const supplied = join(SUPPLIED, suppliedName);
  const licences = existsSync(supplied) ? [textOf(supplied)] : textsOf(LICENCE_FILE);
  return {
    title: `${name} ${version}${typeof license === 'string' ? ` (${license})` : ''}`,
    text: licences.length > 0 ? [...licences, ...textsOf(NOTICE_FILE)].join('\n\n') : null,
    suppliedName,
  };
}

/** Throws if any package has no licence text. */
export function noticesFor(folders) {
  const byTitle = new Map(folders.map(noticeOf).map((notice) => [notice.title, notice]));
  const notices = [...byTitle.keys()].sort().map((title) => byTitle.get(title));
  const missing = notices.filter(({ text }) => text === null);
  if (missing.length > 0) {
    const advice = ({ title, suppliedName }) =>
      `No licence text was found for ${title}. Put it in scripts/notices/supplied/${suppliedName}.`;
    throw new Error(missing.map(advice).join('\n'));
  }
  return notices.map(({ title, text }) => `${RULE}\n${title}\n${RULE}\n\n${text}\n`).join('\n');
}
