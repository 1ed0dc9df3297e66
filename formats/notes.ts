// What readers report besides fields. Each shard counts its notes and keeps the first examples, so that the whole
// file can teach its reader (facts.ts), and the user be told what was repaired or is in doubt.

export type NoteKey =
  /** A date whose order is not plain from its spelling. */
  | 'date'
  /** A time without a year, without a date, or with an abbreviation that means several zones. */
  | 'yearless'
  | 'dateless'
  | 'zone'
  /** A duration under this key, whose unit nothing names. */
  | `unit ${string}`
  /** A request in free text, by the order of its parts. */
  | `layout ${string}`
  /** Text in this format, which is not the file's main one. */
  | `format ${string}`
  /** These two end in a phrase for the user. A doubt's follows "3 lines", as in "look like requests". */
  | `doubt ${string}`
  | `repair ${string}`;

export interface Note {
  key: NoteKey;
  /** Default: the entry's first line. */
  example?: string;
}
