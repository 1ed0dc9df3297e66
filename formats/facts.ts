import type { DateGuess } from '../core/time/date-order';
import type { DurationUnit } from '../core/time/durations';
import type { LineLayout } from './learn/layout';
import type { NoteKey } from './notes';

/** What the whole of a file has taught about how to read it. Plain JSON. See learn/settle.ts. */
export interface Facts {
  /** Rises with each change. */
  version: number;
  dates: DateGuess | null;
  /** The notes that have had all the examples they need. */
  settled: NoteKey[];
  /** By key. */
  units: Record<string, UnitGuess | undefined>;
  /** Of requests in free text, by the order of their parts. */
  layouts: Record<string, LineLayout | undefined>;
  /** Of the formats besides the main one, by name. */
  settings: Record<string, unknown>;
  descriptions: Record<string, { title: string; warnings?: string[]; unitWarning?: string } | undefined>;
  /** Where in the file a log without years goes round once more (1), or takes that back (-1). */
  yearSteps: [position: number, step: number][];
  /** Where the clocks went back, and the hour that they repeated. */
  repeats: [position: number, time: number][];
}

export interface UnitGuess {
  unit: DurationUnit;
  /** A custom settles it, so there is no need to warn. */
  isSure: boolean;
}

export const NO_FACTS: Facts = {
  version: 0,
  dates: null,
  settled: [],
  units: {},
  layouts: {},
  settings: {},
  descriptions: {},
  yearSteps: [],
  repeats: [],
};
