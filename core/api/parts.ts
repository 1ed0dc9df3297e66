import type { DateOrder } from '../time/date-order';
import type { DurationUnit } from '../time/durations';

/** A stretch of a text; `to` is not in it. */
export interface Span {
  from: number;
  to: number;
}

/** A value in an entry's text. */
export interface Part extends Span {
  /** The standard field or the column that it gave, or `request` for a request line; null if it gave none. */
  name: string | null;
  /** The key or heading that it stands under. */
  key?: string;
  /** It is only a piece of that key's value. */
  within?: boolean;
  /** The standard fields, and `request`, that its text could give. */
  fits: string[];
  /** Of a duration that is a bare number: the unit in which it was read. */
  unit?: DurationUnit;
  /** Of a time whose date could be read in several orders: the one in which it was. */
  dateOrder?: DateOrder;
}

/** An entry's text, cut into parts. */
export interface LabelledLine {
  line: number;
  /** All of a record, and the first line of any other entry. */
  text: string;
  /** Set where the text was too long, and this is its start. */
  cut?: boolean;
  /** `keys`: JSON or logfmt. `columns`: cells under a header. `text`: values are known by their place. */
  layout: 'keys' | 'columns' | 'text';
  /** In order, and none overlaps another. What lies between them is punctuation and keys. */
  parts: Part[];
  /** Where the message of a `text` stands. Its words are parts too, so that one can be given a role. */
  message: Span | null;
}
