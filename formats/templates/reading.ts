import type { Entry } from '../entry';
import type { Wanted } from './locate-values';

/** What a reader looks for in its text. Places count from the start of the line. */
export interface Reading {
  /** The line as it is cut into tokens: blank where it is no free text. */
  text: string;
  entry: Entry;
  /** The fields that it took from the text. */
  wanted: readonly Wanted[];
  /** Reads a changed line, to tell which of two equal values it took. */
  reread(line: string): Entry | null;
  /** Only the tokens that begin before this are cut. */
  until?: number;
  /** Where the time stands, if it is not sought everywhere, or nowhere. */
  time?: { from: number; to: number; isYearless: boolean } | 'sought';
  /** Where a level was found by its marks, or `sought` if none was. */
  level?: number | 'sought';
  /** The first token may make the line another kind. */
  judgesFirst?: boolean;
  /** Whether a number at some place is taken for the status. */
  hasStatusPlace?: boolean;
}
