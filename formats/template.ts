import type { DurationUnit } from '../core/time/durations';
import type { Clock, Instant } from '../core/time/pieces';
import type { Sign } from './learn/signs';

/**
 * The shape of a line: fixed text and values in turn. The kernel knows no format, only templates. A reader
 * offers one for a line it has parsed, the example, and the kernel then reads every line of that shape, handing
 * back whatever is in the least unusual.
 *
 * A template is a promise. Each line that fits it is no directive, begins an entry, and reads as the example
 * does but for the values of the steps: with the same columns, notes and rule for errors, the same level unless a
 * step gives that, and the same other fields present. Only text `without: ['more than columns']` may add columns.
 */
export interface Template {
  steps: Step[];
  /** The fixed text that ends the line. */
  end: string;
  /** Its lines are repaired, all for the same reason. */
  isRepaired?: boolean;
  /** Its lines have one of `METHODS`. */
  hasUsualMethod?: boolean;
  /** What the time of a wrapper, a step that is `outer`, does to one that names no zone. */
  outer?: OuterRule;
  /** Must be given wherever further lines may join the entry. Those of the same group then do. */
  group?: string;
  /** The line would join an entry above that has a group, and otherwise begins one. */
  isStray?: boolean;
}

export interface OuterRule {
  /**
   * - `time`: if it names a zone, it replaces a time that is more than `within` milliseconds away.
   * - `sure time`: the same, whether it names one or not.
   * - `offset`: it lends its offset, if that puts the end of the request within so long of it.
   */
  gives: 'time' | 'sure time' | 'offset';
  within: number;
}

/** The shape of a line that joins any entry of its group, and adds only to that entry's message. */
export interface FurtherTemplate extends Pick<Template, 'steps' | 'end'> {
  group: string;
  /** Only an entry whose level is `warn` or worse. */
  afterWarning?: boolean;
  /** Only if its wrapper's time is at most this many milliseconds after the entry's. */
  within?: number;
}

export interface Step extends Slot {
  /** The fixed text before the value. */
  before: string;
}

/** A value: where it ends, and what it is for. */
export interface Slot extends Purpose {
  /**
   * Times and dates end where their spelling does, whatever this says. No value holds a control but a tab.
   * - `bare`: one or more bytes, up to a space, `"` or the first byte of the next fixed text.
   * - `quoted`: zero or more bytes, up to a `"`. Only JSON's escapes fit.
   * - `run`: as many of `chars` as there are.
   * - `cell`: a cell of CSV, in quotes or not, up to `separator`.
   * - `number`, `flag`, `list`: as in JSON. A list is not empty.
   * - `rest`: zero or more bytes, up to the end of the line.
   * - `none`: takes nothing. Its value is all since the step with the `mark` that `since` names.
   * - `not`: takes nothing, and does not fit if the byte `min` further on is one of `chars`.
   * - `pairs`: all of `pairs` in any order, with `separator` between them.
   */
  scan: 'bare' | 'quoted' | 'run' | 'cell' | 'number' | 'flag' | 'list' | 'rest' | 'none' | 'not' | 'pairs';
  /** A class of a regular expression. It takes all characters past ASCII or none; a run, no such space. */
  chars?: string;
  /** The length of a run: 1 or more by default. */
  min?: number;
  max?: number;
  /** The run ends early, where this text first or last stands. */
  upTo?: [place: 'first' | 'last', text: string];
  separator?: string;
  pairs?: Pick<Template, 'steps' | 'end'>[];
  /** Pairs of one kind read each key alike, whichever other keys stand beside it. */
  kind?: string;
  mark?: string;
  since?: string;
  /** The example's value. It is fixed text, which is faster, until a line differs there. */
  loose?: string;
}

export interface Purpose {
  /** What the value means, for the indexed fields. */
  role?: Role;
  /**
   * For a value without a role: the field or column that takes it, as named in `Entry` or its `extra`.
   * `-` and the empty text are null. A `number` is a number, a `flag` a boolean, and anything else is text.
   */
  field?: string;
  /** A column that takes the value as well as its role or field does. */
  column?: string;
  /** What it gives is listed in `Entry.found`. */
  isFound?: boolean;
  /** `plus`: `+` is a space. `percent`: as in a URL. `digits`: `wholeOrText`. `decimal`: an untyped `Pair`. */
  decode?: 'plus' | 'percent' | 'digits' | 'decimal' | 'number' | 'trim';
  /** The unit of a `duration`. */
  unit?: DurationUnit;
  stamp?: Stamp;
  /** The time is that of a wrapper, and not the entry's own. */
  outer?: boolean;
  /** The value is there in every line that fits the other steps, so only an export needs this one. */
  isImplied?: boolean;

  // A value does not fit if it fails one of these.
  /** It is neither `-` nor empty. */
  required?: boolean;
  noBackslash?: boolean;
  /** It is no part of a list such as `a, b` or `a : b`. */
  noList?: boolean;
  /** It has no white space at its `start`, or at `both` ends, nor then an apostrophe in front. */
  trimmed?: 'start' | 'both';
  /** Its first line shows none of these. */
  without?: Sign[];
  test?: Test;
  /** With its escapes or quotes undone, it fits this. */
  inner?: Pick<Template, 'steps' | 'end'>;
}

/** The kernel asks once for each distinct value, so a test suits values that recur. */
export interface Test {
  /** Among a reader's tests, one name means one test. */
  name: string;
  passes(text: string): boolean;
  /** In a value of over three characters, any digit does as well as another, as do the letters of a hexadecimal id. */
  anyDigits?: boolean;
}

/** A time in any spelling: see templates/stamps.ts. */
export interface Stamp {
  name: string;
  spelling: string;
  /** Whether its text names a zone. If that is `open`, `read` gives a wall time. */
  zone: 'named' | 'unnamed' | 'open';
  read(text: string, clock: Clock): Instant | null;
}

/**
 * What fits each role, read as the functions of values.ts read it. Except in times and requests, `-` and the
 * empty text also fit, as null. No value with a role may hold a backslash. A template has each role once.
 */
export type Role =
  /** `2026-03-01`, with a `clock`, in the environment's zone. */
  | 'date'
  /** `10:00:00`, with an optional fraction after `.`. */
  | 'clock'
  /** A date, `T` or a space, and a clock; then an optional fraction after `.` or `,`; then `Z`, `+0100`, `+01:00` or nothing. */
  | 'iso-time'
  /** `01/Mar/2026:10:00:00 +0000`. */
  | 'clf-time'
  /** Digits with an optional fraction: `epochMillis`. */
  | 'epoch'
  /** What the step's `stamp` reads. */
  | 'stamp'
  /** `GET /path?query HTTP/1.1` with exactly two spaces, capitals, and a target that begins with `/`: `setRequest`. */
  | 'request'
  /** Begins with `/`, and is split at the first `?`: `setTarget`. Gives `path` and `query`. */
  | 'target'
  /** Begins with `/` and holds no `?`. */
  | 'path'
  /** ASCII letters. */
  | 'method'
  /** An address or host name, perhaps an IPv4 address with a port: `clientOf`. */
  | 'client'
  /** Several of those with commas between them, of which the first counts. */
  | 'clients'
  /** Three digits. */
  | 'status'
  /** Up to 15 digits. */
  | 'bytes'
  /** Up to 15 digits with an optional point among them: `toMillis`. */
  | 'duration'
  /** Three such amounts, none missing, whose sum is the duration. */
  | 'first-stage'
  | 'second-stage'
  | 'last-stage'
  /** One of `LEVEL_WORDS`, in any letter case. */
  | 'level';
