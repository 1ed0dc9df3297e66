import type { DurationUnit } from '../core/time/durations';

/**
 * The shape of a line: fixed text and values in turn. The kernel knows no format, only templates. A reader
 * offers one for a line it has parsed, and the kernel then reads every line of that shape, handing back
 * whatever is in the least unusual. A template is a promise: for each line that fits it, the reader would give
 * the same fields and no others, unrepaired, and the line would begin an entry and be no directive.
 */
export interface Template {
  steps: Step[];
  /** The fixed text that ends the line. */
  end: string;
}

export interface Step {
  /** The fixed text before the value. */
  before: string;
  /**
   * Where the value ends. Times and dates end where their spelling does, whatever this says.
   * - `bare`: one or more bytes, up to a space, control, `"` or the first byte of the next fixed text.
   * - `quoted`: zero or more bytes, up to a `"`. Only JSON's escapes fit, and no control.
   * - `number`: a JSON number.
   * - `flag`: `true` or `false`.
   * - `rest`: zero or more bytes, up to the end of the line.
   */
  scan: 'bare' | 'quoted' | 'number' | 'flag' | 'rest';
  /** The value does not fit if it holds a backslash. */
  noBackslash?: boolean;
  /** The value does not fit if it begins with a space or tab. */
  trimmed?: boolean;
  /** What the value means, for the indexed fields. */
  role?: Role;
  /**
   * For a value without a role: the field or column that takes it, as named in `Entry` or its `extra`.
   * `-` and the empty text are null. A `number` is a number, a `flag` a boolean, and anything else is text,
   * with JSON's escapes undone if it is `quoted`.
   */
  field?: string;
  /** A column that takes the value as well as its role or field does. */
  column?: string;
  /** The value does not fit if it shows signs of holding more, or also of naming a level: see learn/signs.ts. */
  plain?: 'message' | 'message and level';
  /** `plus`: `+` stands for a space. `percent`: `%20` and the like are decoded. `digits`: see `wholeOrText`. */
  decode?: 'plus' | 'percent' | 'digits';
  /** The unit of a `duration`. */
  unit?: DurationUnit;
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
  /** Three digits. */
  | 'status'
  /** Up to 15 digits. */
  | 'bytes'
  /** Up to 15 digits with an optional point among them: `toMillis`. */
  | 'duration'
  /** One of `LEVEL_WORDS`, in any letter case. */
  | 'level';
