import { dateWarnings, learnDateOrder } from '../../core/time/date-order';
import type { DateGuess } from '../../core/time/date-order';
import { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import { present, wholeOrText } from '../values';
import { headReader, RARE_HEADS } from './app-head';
import type { RareHead } from './app-head';
import { Layout, LAYOUTS } from './app-layout';
import { findLevel } from './levels';
import { trialEnvironment } from './text-format';
import type { TextFormat } from './text-format';

interface AppSettings {
  dates: DateGuess;
  rare: RareHead | null;
  /** The one of `LAYOUTS` that nearly all entries have. */
  layout: string | null;
}

const SAMPLE_ENTRIES = 40;
const ISO_HEAD = /^(\[?)\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?/;
const SEPARATOR = /^(?:[ \t]*(?:[:|,;\]]|--?(?= )))?[ \t]*/;
/** Python's default pattern, after the level and its colon. */
const LOGGER_NAME = /^([\w.]{1,200}):(?=[^\s/])/;
/** java.util.logging gives the level on a second line. */
const SECOND_LINE_LEVEL = /^\n([A-Z]{4,7}): /;

const layouts = new Map<string, Layout>();

function layoutOf(text: string): Layout {
  const layout = layouts.get(text) ?? new Layout(text);
  layouts.set(text, layout);
  return layout;
}

function learnRareHead(lines: readonly string[], dates: DateGuess): RareHead | null {
  const environment = trialEnvironment();
  const dated = lines.map(headReader(null, dates.order, environment));
  const others = lines.filter(
    (line, at) => !dated[at] && !(dated[at - 1] && SECOND_LINE_LEVEL.test(`\n${line}`)),
  );
  let best: RareHead | null = null;
  let most = dated.filter(Boolean).length;
  for (const rare of others.length > most ? RARE_HEADS : []) {
    const count = others.filter(headReader(rare, dates.order, environment)).length;
    if (count > most) [best, most] = [rare, count];
  }
  return best;
}

function learn(sample: readonly string[]): AppSettings {
  const lines = sample.filter((line) => line.charCodeAt(0) > 32);
  const dates = learnDateOrder(lines);
  const rare = learnRareHead(lines.slice(0, 10 * SAMPLE_ENTRIES), dates);
  const headOf = headReader(rare, dates.order, trialEnvironment());
  const heads: [line: string, end: number][] = [];
  for (const line of lines) {
    const head = headOf(line);
    if (head?.stamp && heads.push([line, head.end]) === SAMPLE_ENTRIES) break;
  }
  const isUsual = (layout: Layout): boolean => {
    let misses = 0;
    return heads.every(([line, end]) => {
      const part = layout.match(line, end);
      return (part !== null && layout.isClear(part)) || ++misses <= heads.length / 5;
    });
  };
  const layout = heads.length > 0 ? LAYOUTS.find((text) => isUsual(layoutOf(text))) : null;
  return { dates, rare, layout: layout ?? null };
}

/** Reads what follows the head of a line that has no known layout, and gives where its message begins. */
function readFreely(entry: Entry, line: string, from: number): number {
  const found = entry.level ? null : findLevel(line.slice(from));
  entry.level ??= found?.level ?? null;
  const at = from + (found?.end ?? 0);
  const logger = line[at - 1] === ':' && entry.time === null ? LOGGER_NAME.exec(line.slice(at)) : null;
  if (logger) entry.keep('logger', logger[1]);
  return at + ((logger ?? SEPARATOR.exec(line.slice(at)))?.[0].length ?? 0);
}

function appReader(settings: AppSettings, environment: Environment): Reader {
  const headOf = headReader(settings.rare, settings.dates.order, environment);
  const layout = settings.layout === null ? null : layoutOf(settings.layout);
  return {
    continues: (line) => headOf(line) === null,
    parse(text) {
      const lineEnd = text.indexOf('\n');
      const line = lineEnd < 0 ? text : text.slice(0, lineEnd);
      const head = headOf(line);
      if (!head) return null;
      const entry = new Entry();
      entry.time = head.stamp?.time ?? null;
      entry.offset = head.stamp?.offset ?? null;
      entry.level = head.level;
      if (head.column) entry.keep(head.column[0], wholeOrText(head.column[1]));
      const part = layout?.match(line, head.end);
      if (part) layout?.fill(entry, part);
      let start = part ? head.end + part[0].length : readFreely(entry, line, head.end);
      const second =
        entry.level === null && SECOND_LINE_LEVEL.exec(text.slice(line.length, line.length + 12));
      entry.level ??= second ? (findLevel(second[1])?.level ?? null) : null;
      if (second && entry.level) {
        entry.keep('logger', present(line.slice(start)));
        start = line.length + second[0].length;
      }
      entry.message = present(text.slice(start === line.length ? start + 1 : start));
      return entry;
    },
    template(line) {
      const [time, opening] = ISO_HEAD.exec(line) ?? [];
      if (time === undefined) return null;
      const end = headOf(line)?.end ?? -1;
      const closing = line.slice(time.length, end);
      const part = end >= time.length && /^\]?$/.test(closing) ? layout?.match(line, end) : null;
      const middle = part && layout?.steps(part, time.length);
      if (!middle) return null;
      const message = { before: middle.end, scan: 'rest', field: 'message', trimmed: true } as const;
      return {
        steps: [{ before: opening, scan: 'bare', role: 'iso-time' }, ...middle.steps, message],
        end: '',
      };
    },
  };
}

export const app: TextFormat<AppSettings> = {
  name: 'app',
  title: 'Application log',
  samples: [
    '2026-03-01 10:00:00,123 ERROR [worker-1] com.example.Store - save failed\njava.io.IOException: closed\n\tat com.example.Store.save(Store.java:40)\n' +
      '2026-03-01 10:00:01,000 INFO  [worker-1] com.example.Store - retrying',
    '[2026-03-01T10:00:00.123456+01:00] shop.WARNING: cart is empty {"cart":17} []',
    '2026/03/01 10:00:00 listening on :8080',
    'E0301 10:00:00.123456    4021 store.go:40] save failed',
    'WARNING:shop.cart:cart is empty\nINFO:shop.cart:cart saved',
  ],
  learn,
  reader: appReader,
  describe: ({ dates, rare }) => ({
    warnings: [
      ...dateWarnings(dates),
      ...(rare === 'clock'
        ? ['The times have no date, and are put in the 24 hours before the file was last written.']
        : []),
    ],
  }),
};
