// Works out what the values behind an access line's status and size mean, from a sample of lines.
import { meaningOf } from '../../core/fields/key-names';
import { unitNamed } from '../../core/time/durations';
import type { DurationUnit } from '../../core/time/durations';
import { isAddressList } from './addresses';
import { splitWords } from './words';
import type { Word } from './words';

export interface TailColumn {
  /** `referrer`, `agent`, `host` or `duration` if `standard`; otherwise the column's own name. */
  name: string;
  standard?: boolean;
  /** Fixed text around a value, as in `rt=0.1`, `[name]` and `12ms`. */
  prefix: string;
  suffix: string;
  /** For a duration. `mixed`: a whole number is microseconds and a decimal is seconds. `named`: each value says. */
  unit?: DurationUnit | 'mixed' | 'named';
}

export interface TailPlan {
  columns: TailColumn[];
  warning?: string;
  /** Says which unit was assumed, where that rests on a convention. */
  unitWarning?: string;
  /** The name that the log gives its duration, as in `rt=`. */
  durationKey?: string;
}

/** One line's tail, and the size of its response. */
export interface TailSample {
  words: Word[];
  bytes: number;
}

interface Candidate extends TailColumn {
  quoted: boolean;
  /** Line by line, and then only those that are not missing. */
  values: string[];
  present: string[];
}

const INGRESS =
  'request_length duration proxy_upstream_name proxy_alternative_upstream_name upstream_addr ' +
  'upstream_response_length upstream_response_time upstream_status req_id';
const WHOLE = /^\d{1,12}$/;
const DECIMAL = /^\d{1,6}\.\d+$/;
const ADVICE = 'If that is wrong, use --duration-unit or --log-format.';

const all = ({ present }: Candidate, pattern: RegExp): boolean =>
  present.length > 0 && present.every((value) => pattern.test(value));

/** The unit that a value ends in, as it is written: `ms` in `12ms`, and ` ms` in `12 ms` or `- ms`. */
function unitEnding(value: string): string | null {
  const ending = /^(?:\d[\d.]*|-(?= ))(\D+)$/.exec(value)?.[1] ?? '';
  return ending === ending.toLowerCase() && unitNamed(ending.trim()) ? ending : null;
}

export const namesUnit = (value: string): boolean => unitEnding(value) !== null;

/** The words behind the status and size. A number and the unit after it are one. */
export function tailWords(line: string, from: number): Word[] {
  const words: Word[] = [];
  for (const word of splitWords(line, from)) {
    const last = words.at(-1);
    const isUnit = !word.opening && word.text.length < 13 && last?.opening === '' && unitNamed(word.text);
    if (isUnit && namesUnit(`${last.text.replace(/^[^=]*=/, '')} ${word.text}`)) last.text += ` ${word.text}`;
    else words.push(word);
  }
  return words;
}

function candidateOf(words: Word[]): Candidate {
  const { opening, text } = words[0];
  const shared = (prefix: string, suffix = ''): boolean =>
    words.every((word) => word.text.startsWith(prefix) && word.text.endsWith(suffix));
  const key = opening ? '' : (/^[A-Za-z][\w.-]{0,63}=(?!=*$)/.exec(text)?.[0] ?? '');
  let [prefix, suffix] = [shared(key) ? key : '', ''];
  const unit = unitEnding(text.slice(prefix.length));
  if (!opening && shared('[', ']')) [prefix, suffix] = ['[', ']'];
  else if (!opening && unit && words.every((word) => unitEnding(word.text.slice(prefix.length)) === unit))
    suffix = unit;
  const values = words.map((word) => word.text.slice(prefix.length, word.text.length - suffix.length));
  const name = opening.length > 1 ? opening.slice(0, -2) : prefix.slice(0, -1);
  const present = values.filter((value) => value !== '-' && value !== '');
  return { name, prefix, suffix, quoted: opening === '"', values, present };
}

function take(column: Candidate, name: string, unit?: TailColumn['unit']): void {
  Object.assign(column, { name, standard: true, unit });
}

function unitBySpelling(column: Candidate): DurationUnit | 'mixed' {
  const named = unitNamed(column.suffix.trim());
  if (named) return named;
  if (!column.present.some((value) => value.includes('.'))) return 'us';
  return column.present.some((value) => /^[1-9]\d*$/.test(value)) ? 'mixed' : 's';
}

function nameReferrerAndAgent(columns: Candidate[]): number {
  const pair = columns.findIndex((column, at) => column.quoted && columns[at + 1]?.quoted);
  if (pair >= 0) {
    take(columns[pair], 'referrer');
    take(columns[pair + 1], 'agent');
    return pair + 2;
  }
  // A line cut short in its referrer, or a format with only one of the two.
  const only = columns.find((column) => column.quoted);
  if (only && all(only, /^https?:/)) take(only, 'referrer');
  else if (only && all(only, /^[A-Za-z].*[/ ]/)) take(only, 'agent');
  return 0;
}

/** The default formats of ingress-nginx and Traefik. */
function nameKnownTail(rest: Candidate[]): boolean {
  let names: string[];
  if (rest.length >= 7 && rest[2].prefix === '[' && all(rest[1], DECIMAL)) {
    names = INGRESS.split(' ').filter((_, at) => at !== 3 || rest[3].prefix === '[');
  } else if (rest.length === 4 && rest[3].suffix === 'ms' && all(rest[0], WHOLE)) {
    names = ['request_count', 'router', 'server_url', 'duration'];
  } else return false;
  for (const [at, name] of names.slice(0, rest.length).entries()) {
    if (name === 'duration') take(rest[at], name, unitBySpelling(rest[at]));
    else rest[at].name = name;
  }
  return true;
}

/** Names the whole numbers that are no duration: a port, `%T` beside `%D`, and the `%I %O` of combinedio. */
function nameCounts(wholes: Candidate[], samples: readonly TailSample[]): void {
  for (const column of wholes) {
    if (column.present.length >= 3 && all(column, /^(?:80|443|8080|8443)$/)) column.name = 'server_port';
  }
  for (let at = 1; at < wholes.length; at++) {
    const [first, second] = [wholes[at - 1], wholes[at]];
    if (first.name || second.name) continue;
    const isSeconds = (one: Candidate, micros: Candidate): boolean =>
      one.values.every((value, line) => Number(value) === Math.floor(Number(micros.values[line]) / 1e6));
    const sent = samples.filter(({ bytes }, line) => {
      const overhead = Number(second.values[line]) - bytes;
      return overhead >= 0 && overhead < 8192 + bytes / 20;
    });
    if (isSeconds(first, second)) first.name = 'seconds';
    else if (isSeconds(second, first)) second.name = 'seconds';
    else if (sent.length >= samples.length * 0.8)
      [first.name, second.name] = ['bytes_received', 'bytes_sent'];
  }
}

/** `D` is Apache's own letter for it. */
const namesDuration = (key: string): boolean => meaningOf(key)?.slot === 'duration' || /^d$/i.test(key);

function nameDuration(columns: Candidate[], samples: readonly TailSample[]): Omit<TailPlan, 'columns'> {
  const keyed = columns.find((column) => namesDuration(column.name) && all(column, /^\d+(?:\.\d+)?$/));
  const free = columns.filter(({ name, prefix }) => !name && !prefix);
  const wholes = free.filter((column) => !column.quoted && !column.suffix && all(column, WHOLE));
  const meant = keyed && meaningOf(keyed.name);
  const stated = meant?.statesUnit ? meant.unit : null;
  const spelt = columns.find(
    ({ name, prefix, present }) =>
      (name ? namesDuration(name) : !prefix) && present.length > 0 && present.every(namesUnit),
  );
  if (spelt && !keyed) {
    const durationKey = spelt.name || undefined;
    take(spelt, 'duration', 'named');
    return { durationKey };
  }
  let chosen =
    keyed ??
    free.find((column) => column.suffix) ??
    free.find((column) => all(column, column.quoted ? /^\d{1,6}\.\d{3}$/ : DECIMAL));
  if (!chosen) {
    nameCounts(wholes, samples);
    const left = free.filter(
      (column) => !column.name && !column.quoted && all(column, /^\d{1,12}(?:[./]\d+)?$/),
    );
    const numbers = left.filter((column) => !all(column, /^\d{9,}\./));
    if (numbers.length > 1) {
      return {
        warning:
          'Lines end in several numbers, and none is taken as the duration. Name them with --log-format.',
      };
    }
    chosen = numbers[0];
  }
  if (!chosen) return {};
  const unit = stated ?? unitBySpelling(chosen);
  const durationKey = keyed?.name;
  const label = durationKey ? `${durationKey}=` : 'A number behind the status and size';
  take(chosen, 'duration', unit);
  if (stated || chosen.suffix || (keyed && unit === 's')) return { durationKey };
  const words = { us: 'microseconds, like Apache’s %D', s: 'seconds, like nginx’s $request_time' };
  const meaning = unit === 'us' || unit === 's' ? words[unit] : 'microseconds if whole and seconds if not';
  return { durationKey, unitWarning: `${label} is taken as the duration in ${meaning}. ${ADVICE}` };
}

/** The samples all have the same count of words, quoted alike. */
export function planTail(samples: readonly TailSample[]): TailPlan {
  const columns = samples[0].words.map((_, at) => candidateOf(samples.map(({ words }) => words[at])));
  const rest = columns.slice(nameReferrerAndAgent(columns));
  const notes = nameKnownTail(rest) ? {} : nameDuration(columns, samples);
  const host = columns.find(({ name }) => name === 'host');
  if (host) take(host, 'host');
  const forwarded = rest.find(
    ({ name, quoted, present }, at) =>
      !name && quoted && (at === 0 || present.length > 0) && present.every((value) => isForwarded(value)),
  );
  if (forwarded) forwarded.name = 'forwarded_for';
  let unnamed = 0;
  return {
    columns: columns.map(({ name, standard, prefix, suffix, unit }) => ({
      name: name || `extra${++unnamed}`,
      standard,
      prefix,
      suffix,
      unit,
    })),
    ...notes,
  };
}

/** An address with a port is more likely the upstream's. */
const isForwarded = (value: string): boolean =>
  value.startsWith('unknown') || (isAddressList(value) && !/^[\d.]+:/.test(value));
