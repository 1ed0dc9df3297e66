import type { OpenLog } from './open-log';

/** What is known of how a log uses its fields. */
export type FieldUseState = object;

export const NO_FIELD_USE: FieldUseState = {};

export function watchFieldUse(log: OpenLog): void {
  void log;
}
