// Byte offsets in the record of a group's totals. This file is both AssemblyScript and TypeScript.

// Words.
export const ROWS = 0;
export const ERRORS = 4;
/** The rows that have a duration. */
export const TIMED = 8;

// Doubles. Whole milliseconds and nanoseconds are summed apart: sums of integers are exact, so an average does not
// depend on the order of the rows.
export const BYTES = 16;
export const MILLIS = 24;
export const NANOS = 32;
export const LONGEST = 40;

export const RECORD_SIZE = 48;
