/** How much of a file's start detection may look at. */
export const LONGEST_LOOK = 2 ** 20;

/** Read past a shard's range in the first place, which nearly always holds the end of its last line. */
export const OVERREAD = 32 * 1024;

/** The most columns of its own that a log lists. A row still shows those beyond. */
export const MAX_COLUMNS = 2000;

/** A line with more columns than this is unparsed. */
export const MAX_LINE_COLUMNS = 10_000;

/** How much of a file's start detection looks at first. */
export const FIRST_LOOK = 64 * 1024;
