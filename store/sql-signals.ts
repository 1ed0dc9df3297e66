// The shared words by which the main thread wakes a log's SQL thread.

/** Rises with each reply or cancellation. */
export const SIGNAL_NEWS = 0;

/** The number of the last job that was cancelled. */
export const SIGNAL_CANCELLED = 1;
