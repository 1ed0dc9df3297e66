// How shards and dictionaries lie in memory. The kernel writes them too, so this is also AssemblyScript.

// A shard's `has` bits. The kernel knows these by name; field-bits.ts gives the other fields theirs.
export const HAS_TIME = 1;
export const HAS_DURATION = 2;
export const HAS_BYTES = 4;
export const HAS_PATH = 8;
export const HAS_CLIENT = 16;
export const HAS_METHOD = 32;
export const HAS_STATUS = 64;
export const HAS_LEVEL = 128;
export const HAS_QUERY = 256;
export const HAS_PROTOCOL = 512;
/** Not a field: some row does not begin on the line after the one before it. */
export const HAS_LINE_GAPS = 1024;
export const FIRST_FREE_BIT = 2048;

// The `flags` column: the index of the parse state, and whether the entry is an error.
export const FLAG_REPAIRED = 1;
export const FLAG_UNPARSED = 2;
export const FLAG_ERROR = 4;

/** The `level` column holds 1 + the index in LEVELS, so this and above are errors. */
export const ERROR_LEVEL = 5;

// A dictionary's record is these words, and then the value's UTF-8, zero-filled to a whole word.
export const RECORD_HASH = 0;
export const RECORD_LENGTH = 1;
export const RECORD_ID = 2;
export const RECORD_WORDS = 3;
