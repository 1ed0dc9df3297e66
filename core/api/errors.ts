/**
 * `usage`: a wrong call or filter. `input` and `output`: a file could not be read or written.
 * `cancelled`: the user or a newer query stopped the work. `internal`: a fault in Sluice.
 */
export type ErrorCode = 'usage' | 'input' | 'output' | 'cancelled' | 'internal';

/** What may help after a cluster has failed: another token, another try, or reading the log again in a new session. */
export type Remedy = 'token' | 'reconnect' | 'reread';

/** A failure whose message is fit to show to the user. */
export class SluiceError extends Error {
  constructor(
    readonly code: ErrorCode,
    message: string,
    readonly remedy?: Remedy,
  ) {
    super(message);
  }
}

/** What crosses a thread, port or socket in place of an error, which would lose its code there. */
export interface Failure {
  code: ErrorCode;
  message: string;
  remedy?: Remedy;
}

export type Outcome<T> = { value: T } | { failure: Failure };

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

export const cancelled = (): SluiceError => new SluiceError('cancelled', 'Cancelled');

export const isCancelled = (error: unknown): boolean =>
  error instanceof SluiceError && error.code === 'cancelled';

export function toFailure(error: unknown): Failure {
  if (error instanceof RangeError && /allocation failed|Maximum memory|Unable to grow/.test(error.message)) {
    return {
      code: 'input',
      message: 'There is not enough memory for this. Narrow the filter, or close another log.',
    };
  }
  if (!(error instanceof SluiceError)) return { code: 'internal', message: messageOf(error) };
  const { code, message, remedy } = error;
  return { code, message, ...(remedy && { remedy }) };
}

export const fromFailure = ({ code, message, remedy }: Failure): SluiceError =>
  new SluiceError(code, message, remedy);

export async function toOutcome<T>(work: () => T | Promise<T>): Promise<Outcome<T>> {
  try {
    return { value: await work() };
  } catch (error) {
    return { failure: toFailure(error) };
  }
}

export function fromOutcome<T>(outcome: Outcome<T>): T {
  if ('failure' in outcome) throw fromFailure(outcome.failure);
  return outcome.value;
}
