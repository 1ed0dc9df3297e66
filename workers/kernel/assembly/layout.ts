// What the kernel and its host agree on. This file is both AssemblyScript and TypeScript.

export * from '../../../store/layout';

// Templates that begin alike share their first steps, so together they are a tree. These are byte offsets in a step.
export const STEP_TEXT = 0;
export const STEP_TEXT_LENGTH = 4;
export const STEP_SCAN = 8;
export const STEP_ROLE = 9;
/** The byte that ends a bare value or a cell. */
export const STEP_STOP = 10;
export const STEP_DECODE = 11;
/** The `HAS_` bit to raise when the step has a value; 0 for none. */
export const STEP_HAS = 12;
/** `REFUSE_` and `SIGN_` bits. */
export const STEP_REFUSE = 16;
/** The step to take if this one fits, and the one to try in its place if the line then fits no template. */
export const STEP_NEXT = 20;
export const STEP_OTHER = 24;
/** Where the value lay in the line last matched. */
export const STEP_FROM = 28;
export const STEP_TO = 32;
/** The earlier step that this one refers to. */
export const STEP_SINCE = 36;
/** The nanoseconds in a duration's unit. */
export const STEP_NANOS = 40;
/** The host's number for a test of the value, doubled, plus 1 if its digits do not matter. */
export const STEP_TEST = 44;
/** What else the scan needs: a run, a stamp, a shape, or the separator of pairs. */
export const STEP_DATA = 48;
/** Where the line goes on after a value that was opened. */
export const STEP_RESUME = 52;
/** Eight bytes. The codes of some pairs add up to a number that tells which they were, in whatever order. */
export const STEP_CODE = 56;
export const STEP_SIZE = 64;

export const SCAN_BARE = 0;
export const SCAN_QUOTED = 1;
export const SCAN_RUN = 2;
export const SCAN_NONE = 3;
export const SCAN_NUMBER = 4;
export const SCAN_REST = 5;
/** The role's spelling says where the value ends. */
export const SCAN_TIME = 6;
export const SCAN_FLAG = 7;
export const SCAN_CELL = 8;
export const SCAN_LIST = 9;
export const SCAN_NOT = 10;
/** A bare value between spaces, with no role and nothing to refuse: the commonest step, which has a loop of its own. */
export const SCAN_WORD = 11;
// The steps from here on have no value.
/** Fixed text alone, where templates part. */
export const SCAN_TEXT = 12;
export const SCAN_END = 13;
/** Goes into the value of the step before, and comes out again. */
export const SCAN_OPEN = 14;
export const SCAN_CLOSE = 15;
/** Begins pairs in any order, and ends one of them. */
export const SCAN_PAIRS = 16;
export const SCAN_PAIR_END = 17;

export const REFUSE_BACKSLASH = 1;
export const REFUSE_INDENT = 2;
export const REFUSE_PADDING = 4;
export const REFUSE_MISSING = 8;
export const REFUSE_TESTED = 16;
export const REFUSE_LIST = 64;
/** Among pairs, where a role may have been taken already. */
export const REFUSE_REPEAT = 32;
export const SIGN_MORE = 256;
export const SIGN_TIME = 512;
export const SIGN_LEVEL = 1024;
export const SIGN_MARK = 2048;
export const SIGN_COUNT = 4096;
/** Beside SIGN_MORE: a pair is no sign if the host can do without its column. */
export const SIGN_BUT_COLUMNS = 8192;

export const ROLE_NONE = 0;
export const ROLE_DATE = 1;
export const ROLE_CLOCK = 2;
export const ROLE_ISO_TIME = 3;
export const ROLE_CLF_TIME = 4;
export const ROLE_EPOCH = 5;
export const ROLE_STAMP = 6;
export const ROLE_REQUEST = 7;
export const ROLE_TARGET = 8;
export const ROLE_PATH = 9;
export const ROLE_METHOD = 10;
export const ROLE_CLIENT = 11;
export const ROLE_STATUS = 12;
export const ROLE_BYTES = 13;
export const ROLE_DURATION = 14;
export const ROLE_LEVEL = 15;
export const ROLE_FIRST_STAGE = 16;
export const ROLE_SECOND_STAGE = 17;
export const ROLE_LAST_STAGE = 18;
export const ROLE_CLIENTS = 19;

export const DECODE_NONE = 0;
export const DECODE_PLUS = 1;
export const DECODE_PERCENT = 2;
export const DECODE_DIGITS = 3;
export const DECODE_DECIMAL = 4;
export const DECODE_NUMBER = 5;
export const DECODE_TRIM = 6;
/** Not for writing: the time is that of a wrapper. */
export const DECODE_OUTER = 7;

// A run. Bit n of the table's byte m says whether it takes the byte 16n + m.
export const RUN_TABLE = 0;
/** All bits set if it takes characters past ASCII. */
export const RUN_WIDE = 16;
export const RUN_MIN = 20;
export const RUN_MAX = 24;
/** 1 if it ends where its text first stands, and -1 where that last does. */
export const RUN_UP_TO = 28;
export const RUN_TEXT_LENGTH = 32;
export const RUN_TEXT = 36;

// A stamp: the host's number for it, `ZONE_`, and its spelling, which ends in 0. See formats/templates/stamps.ts.
export const STAMP_ID = 0;
export const STAMP_ZONE = 4;
/** The rest is the kernel's note of the last such time: see stamps.ts. */
export const STAMP_SALT = 8;
export const STAMP_HOUR = 16;
export const STAMP_LENGTH = 24;
export const STAMP_MINUTE_AT = 25;
export const STAMP_SECOND_AT = 26;
export const STAMP_FRACTION_AT = 27;
export const STAMP_TEXT = 32;
export const STAMP_MOST = 112;
export const STAMP_SPELLING = 192;
export const LONGEST_STAMP = 64;
/** The host gives an instant for a text that names no zone, or for one that does, or else a wall time. */
export const ZONE_UNNAMED = 0;
export const ZONE_NAMED = 1;
export const ZONE_OPEN = 2;

// A shape: what all lines of one template have in common.
export const SHAPE_ID = 0;
/** 0 until the template has been found to agree with the plain reader. */
export const SHAPE_TRUSTED = 4;
export const SHAPE_HAS = 8;
export const SHAPE_LEVEL = 12;
/** `FLAG_` bits, and whether they also settle if the entry is an error. */
export const SHAPE_FLAGS = 13;
export const SHAPE_OWN_ERROR = 14;
export const SHAPE_KIND = 15;
/** Tells which further lines go with which entries. */
export const SHAPE_GROUP = 16;
export const SHAPE_OUTER = 20;
export const SHAPE_IS_YEARLESS = 21;
export const SHAPE_AFTER_WARNING = 22;
export const SHAPE_USUAL_METHOD = 23;
/** Milliseconds, for the rule in SHAPE_OUTER. */
export const SHAPE_WITHIN = 24;
export const SHAPE_OUTPUTS = 28;
/** The last shard that admitted it, how many of that shard's rows have it, and their `HAS_` bits. */
export const SHAPE_SHARD = 32;
export const SHAPE_COUNT = 36;
export const SHAPE_SEEN = 40;
export const SHAPE_SIZE = 48;

export const KIND_ENTRY = 0;
export const KIND_FURTHER = 1;
export const KIND_STRAY = 2;

export const OUTER_NONE = 0;
export const OUTER_TIME = 1;
export const OUTER_SURE_TIME = 2;
export const OUTER_OFFSET = 3;
export const OUTER_NEAR = 4;

// What a word of the kernel's own table is. The lowest three bits are its level, if it has one.
export const WORD_METHOD = 8;
export const WORD_LABEL = 16;
export const WORD_LOUD = 32;
export const WORD_PROTOCOL = 64;

/** How many sets of pairs the kernel can tell apart. */
export const MAX_PAIR_SETS = 8192;
/** Scans look ahead, so this much past any text must be readable. */
export const PADDING = 128;

// An output writes some fixed text and then one value of the line. The last of a list is OUT_END.
export const OUTPUT_TEXT = 0;
export const OUTPUT_TEXT_LENGTH = 4;
export const OUTPUT_KIND = 8;
export const OUTPUT_STEP = 12;
export const OUTPUT_SIZE = 16;

export const OUT_STEP = 0;
export const OUT_NULL = 1;
export const OUT_TIME = 2;
export const OUT_LEVEL = 3;
export const OUT_CLIENT = 4;
export const OUT_METHOD = 5;
export const OUT_PATH = 6;
export const OUT_QUERY = 7;
export const OUT_ROUTE = 8;
export const OUT_PROTOCOL = 9;
export const OUT_STATUS = 10;
export const OUT_BYTES = 11;
export const OUT_DURATION = 12;
export const OUT_ERROR = 13;
export const OUT_LINE = 14;
export const OUT_END = 15;

/** How values are spelt: as in a CSV cell, in JSON, or in a dictionary. */
export const FORM_CSV = 0;
export const FORM_JSON = 1;
export const FORM_STORED = 2;

// A row to read again is four words: where it lies, its length, its line number, and what came of it.
export const ROW_AT = 0;
export const ROW_LENGTH = 4;
export const ROW_LINE = 8;
export const ROW_RESULT = 12;
export const ROW_SIZE = 16;
