// Reads access logs by regular expressions, each of which promises that its lines are read as Sluice reads them.
import { literal } from '../../sql-text';
import type { EntryField, OwnColumn, SqlEntry } from '../dialect';
import { anyOf, SEPARATOR, groupList, matchesWhole, piecesOf } from '../sheet';
import type { Sql } from '../sheet';
import { timeFromPieces, timeOf } from '../times';
import * as V from '../values';

const raw = String.raw;

/** What one group of a pattern holds. `name` is a standard field for `text`, a letter for `piece`, or else an own column. */
export interface Capture {
  role: Role;
  name?: string;
}

type Role =
  | 'clf-time'
  | 'iso-time'
  | 'epoch'
  | 'piece'
  | 'request'
  | 'target'
  | 'marked-query'
  | 'client'
  | 'status'
  | 'bytes'
  | 'duration'
  | 'text'
  | 'own';

export interface LinePattern {
  /** In Java's dialect, for the whole line. It admits a backslash only where that begins an escape. */
  source: string;
  captures: Capture[];
  /** The size of the duration's unit. */
  nanos: number;
  layouts: number[];
}

export const QUOTED = raw`[^"\\]*+(?:\\.[^"\\]*+)*+`;

export function ownColumnsOf({ captures }: LinePattern): OwnColumn[] {
  return captures.flatMap(({ role, name }) => {
    if (role === 'request') return { name: 'request', always: false };
    return name && (role === 'own' || role === 'client') ? { name, always: role === 'own' } : [];
  });
}

/** The groups of the first pattern that matches, behind an empty piece and the pattern's number. */
function cutLine(patterns: LinePattern[]): Sql {
  const layoutsByChain = new Map<Sql, number[]>();
  for (const layout of new Set(patterns.flatMap(({ layouts }) => layouts))) {
    const chain = patterns.reduce((text, { source, captures, layouts }, number) => {
      if (!layouts.includes(layout)) return text;
      const pieces = literal(['', number, groupList(captures.length)].join(SEPARATOR));
      return `regexp_replace(${text}, ${literal(raw`(?s)\A(?!\x00)${source}\z`)}, ${pieces})`;
    }, 'raw');
    layoutsByChain.set(chain, [...(layoutsByChain.get(chain) ?? []), layout]);
  }
  const cases = [...layoutsByChain].map(([chain, layouts]) => `WHEN layout IN (${layouts}) THEN ${chain}`);
  return piecesOf(`CASE ${cases.join('\n')} END`);
}

/** `logged` is as it stands in the line, and `text` is without escapes. */
function read(entry: SqlEntry, { role, name = '' }: Capture, logged: Sql, text: Sql, nanos: Sql): void {
  const { sheet } = entry;
  switch (role) {
    case 'clf-time':
    case 'iso-time':
    case 'epoch': {
      const time = timeOf(sheet, logged, role, entry.clock);
      entry.fallBackIf(`(${logged} IS NOT NULL AND ${time} IS NULL)`);
      return entry.set({ time });
    }
    case 'request': {
      const { fits, needsFallback, method, target, protocol } = V.requestOf(sheet, text);
      entry.fallBackIf(anyOf(needsFallback, `(${text} = '-' AND ${logged} != '-')`));
      entry.keep('request', `IF(${fits}, NULL, ${V.markedText(logged)})`);
      return entry.set({ method, protocol, ...V.targetOf(sheet, target) });
    }
    case 'target':
      return entry.set(V.targetOf(sheet, text));
    case 'marked-query':
      return entry.set({
        query: V.present(sheet.let(`substr(${text}, IF(startswith(${text}, '?'), 2, 1))`)),
      });
    case 'client':
      if (name) entry.keep(name, `IF(contains(${text}, ','), concat('t', ${text}), NULL)`);
      return entry.set({ client: V.clientOf(sheet, text) });
    case 'status':
    case 'bytes':
      return entry.set({ [role]: `bigint(${V.present(logged)})` });
    case 'duration': {
      // Of Apache's `%T/%D`, the second.
      const amount = `substring_index(${logged}, '/', -1)`;
      entry.fallBackIf(
        anyOf(`NOT ${matchesWhole(logged, raw`\d++(?:[./]\d++)?|-1?|`)}`, V.isTooLong(amount, nanos)),
      );
      return entry.set({ duration: V.toMillis(amount, nanos) });
    }
    case 'text':
      // Apache writes an empty user name as two quotes.
      return entry.set({ [name as EntryField]: `IF(${logged} = '""', NULL, ${V.present(text)})` });
    case 'own':
      return entry.keep(name, V.markedWholeOrText(text));
  }
}

export function compilePatterns(entry: SqlEntry, patterns: LinePattern[]): void {
  const { sheet } = entry;
  const values = sheet.let(cutLine(patterns));
  const texts = sheet.let(`IF(contains(raw, '\\\\'), ${V.unescapeAll(values)}, ${values})`);
  entry.recipe = sheet.let(`int(get(${values}, 1))`);
  const nanos = entry.byRecipe(
    patterns.map((pattern) => pattern.nanos),
    'BIGINT',
  );
  const keyOf = ({ role, name }: Capture): string => `${role} ${name}`;
  const pieces: Record<string, Sql> = {};
  for (const [key, capture] of new Map(
    patterns.flatMap(({ captures }) => captures.map((each) => [keyOf(each), each])),
  )) {
    const places = patterns.map(({ captures }) => captures.map(keyOf).lastIndexOf(key));
    const at = entry.byRecipe(
      places.map((place) => (place < 0 ? null : place + 2)),
      'INT',
    );
    const [logged, text] = [values, texts].map((list) => sheet.let(`get(${list}, ${at})`));
    if (capture.role === 'piece') pieces[capture.name as string] = logged;
    else read(entry, capture, logged, text, nanos);
  }
  if (Object.keys(pieces).length === 0) return;
  const time = timeFromPieces(sheet, pieces, entry.clock, true);
  entry.fallBackIf(`${time} IS NULL`);
  entry.set({ time });
}
