// A log that has no way to mark an error has an unknown number of them, which must not be shown as 0.
import type { LogStatus } from './engine';

export const NO_ERROR_SIGNS = 'no status or level';

export const ERRORS_UNKNOWN = `Errors are unknown: the log has ${NO_ERROR_SIGNS}.`;

/** Whether a count of 0 errors means that there were none. */
export const tellsErrors = ({ fields, anyError }: Pick<LogStatus, 'fields' | 'anyError'>): boolean =>
  fields.includes('status') || fields.includes('level') || anyError === true;
