// A line parser that the user wrote in JavaScript. It runs with their rights, and only when they name it.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { messageOf, SluiceError } from '../../core/api/errors';
import { frameRows } from '../entries';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import type { Pair } from '../text/pairs';
import { entryOfNamed } from './named-values';

export interface ParserSettings {
  path: string;
  /** When the module was saved. Workers outlive a log, and must not go on with a module that was edited. */
  modified: number;
}

interface Parser {
  parse(text: string): unknown;
  continues?(line: string): unknown;
}

const MAX_DEPTH = 8;
const MAX_VALUES = 10_000;

const loaded = new Map<string, Promise<Parser>>();

async function importParser({ path, modified }: ParserSettings): Promise<Parser> {
  let module;
  try {
    const require = createRequire(path);
    delete require.cache[require.resolve(path)];
    module = await import(/* @vite-ignore */ `${pathToFileURL(path).href}?saved=${Math.round(modified)}`);
  } catch (error) {
    const hint = /'export'|import statement/.test(messageOf(error))
      ? ' An ES module needs the extension .mjs.'
      : '';
    throw new SluiceError('usage', `The parser ${path} could not be loaded: ${messageOf(error)}.${hint}`);
  }
  const owner = [module, module.default].find((exported) => typeof exported?.parse === 'function');
  const parse = owner?.parse.bind(owner) ?? module.default;
  if (typeof parse !== 'function')
    throw new SluiceError(
      'usage',
      `The parser ${path} must export a function, as "parse" or as its default.`,
    );
  const continues = module.continues ?? module.default?.continues;
  return { parse, continues: typeof continues === 'function' ? continues.bind(owner) : undefined };
}

function load(settings: ParserSettings): Promise<Parser> {
  const key = JSON.stringify(settings);
  const parser = loaded.get(key) ?? importParser(settings);
  loaded.set(key, parser);
  return parser;
}

function flatten(object: object, prefix: string, depth: number, pairs: Pair[]): void {
  for (const [name, value] of Object.entries(object)) {
    const key = prefix + name;
    if (pairs.length > MAX_VALUES) throw new Error('The result has too many values');
    if (value instanceof Date || (key === 'time' && typeof value === 'number')) {
      const date = new Date(value);
      pairs.push({
        key,
        text: Number.isNaN(date.getTime()) ? String(value) : date.toISOString(),
        kind: 'text',
      });
    } else if (typeof value === 'string') pairs.push({ key, text: value, kind: 'text' });
    else if (typeof value === 'boolean') pairs.push({ key, text: String(value), kind: 'flag' });
    else if (typeof value === 'bigint' || Number.isFinite(value))
      pairs.push({ key, text: String(value), kind: 'number' });
    else if (typeof value !== 'object' || value === null) pairs.push({ key, text: '', kind: 'null' });
    else if (!Array.isArray(value) && depth < MAX_DEPTH) flatten(value, `${key}.`, depth + 1, pairs);
    else pairs.push({ key, text: String(JSON.stringify(value)), kind: 'nested' });
  }
}

/** Throws whatever the parser throws, and on a result that is no object of fields. */
function parseWith(parser: Parser, text: string, environment: Environment): Entry | null {
  const result = parser.parse(text);
  if (!result) return null;
  if (result instanceof Promise) {
    result.catch(() => {});
    throw new Error('It returned a promise, but must not be async');
  }
  if (typeof result !== 'object' || Array.isArray(result))
    throw new Error('It must return an object of fields, or null');
  const pairs: Pair[] = [];
  flatten(result, '', 1, pairs);
  const verdict = pairs.find(({ key, kind }) => key === 'error' && kind === 'flag');
  const entry = entryOfNamed(
    pairs.filter((pair) => pair !== verdict),
    'ms',
    environment,
  );
  if (verdict) entry.error = verdict.text === 'true';
  return entry;
}

function orElse<T>(fallback: T, work: () => T): T {
  try {
    return work();
  } catch {
    return fallback;
  }
}

export async function parserReader(settings: ParserSettings, environment: Environment): Promise<Reader> {
  const parser = await load(settings);
  const reader: Reader = { parse: (text) => orElse(null, () => parseWith(parser, text, environment)) };
  if (parser.continues) reader.continues = (line) => orElse(false, () => Boolean(parser.continues?.(line)));
  return reader;
}

/** Loads the module and tries it on some lines, so that its first exception can be shown. */
export async function tryParser(
  name: string,
  lines: readonly string[],
  environment: Environment,
): Promise<{ settings: ParserSettings; warnings: string[] }> {
  const path = resolve(name);
  const info = orElse(null, () => statSync(path));
  if (!info?.isFile()) throw new SluiceError('usage', `There is no parser module at ${path}.`);
  const settings = { path, modified: info.mtimeMs };
  const parser = await load(settings);
  for (const row of frameRows(await parserReader(settings, environment), lines.slice(0, 100))) {
    try {
      if (!row.orphan) parseWith(parser, row.text, environment);
    } catch (error) {
      const cause = orElse('an exception', () => messageOf(error));
      return {
        settings,
        warnings: [`The parser failed on line ${row.from + 1}: ${cause}. Such lines are unparsed.`],
      };
    }
  }
  return { settings, warnings: [] };
}
