// What the kernel and its host agree on. This file is both AssemblyScript and TypeScript.

export * from '../../../store/layout';

// A template is a run of steps, the last of which has SCAN_END. These are byte offsets in a step.
export const STEP_TEXT = 0;
export const STEP_TEXT_LENGTH = 4;
export const STEP_SCAN = 8;
export const STEP_ROLE = 9;
/** The first byte of the next step's fixed text. */
export const STEP_STOP = 10;
export const STEP_DECODE = 11;
/** The `HAS_` bit to raise when the step has a value; 0 for none. */
export const STEP_HAS = 12;
/** `REFUSE_` bits. */
export const STEP_REFUSE = 16;
/** The nanoseconds in a duration's unit. */
export const STEP_NANOS = 20;
/** Where the value lay in the line last matched. */
export const STEP_FROM = 24;
export const STEP_TO = 28;
export const STEP_SIZE = 32;

export const SCAN_BARE = 0;
export const SCAN_QUOTED = 1;
export const SCAN_NUMBER = 2;
export const SCAN_REST = 3;
/** The role's spelling says where the value ends. */
export const SCAN_TIME = 4;
export const SCAN_FLAG = 5;
export const SCAN_END = 6;
/** A bare value between spaces, with no role and nothing to refuse: the commonest step, which has a loop of its own. */
export const SCAN_WORD = 7;

export const REFUSE_BACKSLASH = 1;
export const REFUSE_INDENT = 2;
export const REFUSE_MORE = 4;
export const REFUSE_LEVEL = 8;

export const ROLE_NONE = 0;
export const ROLE_DATE = 1;
export const ROLE_CLOCK = 2;
export const ROLE_ISO_TIME = 3;
export const ROLE_CLF_TIME = 4;
export const ROLE_EPOCH = 5;
export const ROLE_REQUEST = 6;
export const ROLE_TARGET = 7;
export const ROLE_PATH = 8;
export const ROLE_METHOD = 9;
export const ROLE_CLIENT = 10;
export const ROLE_STATUS = 11;
export const ROLE_BYTES = 12;
export const ROLE_DURATION = 13;
export const ROLE_LEVEL = 14;

export const DECODE_NONE = 0;
export const DECODE_PLUS = 1;
export const DECODE_PERCENT = 2;
export const DECODE_DIGITS = 3;

export const MAX_TEMPLATES = 48;
export const MAX_LEVEL_WORDS = 64;
/** Loads are 16 bytes wide, so this much past any text must be readable. */
export const PADDING = 64;

/** Where a template's list of outputs is noted: this far before its first step. */
export const TEMPLATE_OUTPUTS = 8;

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
