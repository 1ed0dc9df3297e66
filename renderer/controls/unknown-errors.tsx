import type { ReactElement } from 'react';
import { ERRORS_UNKNOWN } from '../../core/api/error-signs';

/** Stands in a table for the 0 errors of a log that cannot mark one. */
export const UnknownErrors = (): ReactElement => (
  <span className="quiet" title={ERRORS_UNKNOWN}>
    unknown
  </span>
);
