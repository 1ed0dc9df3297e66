import type { Slot } from '../core/fields/key-names';
import type { DurationUnit } from '../core/time/durations';
import type { Clock } from '../core/time/pieces';
import type { Entry } from './entry';
import type { Facts } from './facts';
import type { FurtherTemplate, Template } from './template';

/** An entry of some known format, and where in the line it begins. */
export interface Prefixed {
  entry: Entry;
  at: number;
}

/** Reads the text inside an entry. See learn/inside.ts. */
export interface Inside {
  /** A request or a JSON record that ends the line, and begins at `from` or behind a prefix there. */
  wrapped(line: string, from: number, maxCuts?: number): Prefixed | null;
  /** Adds the pairs and the JSON object that stand in a line. */
  pairs(entry: Entry, line: string): void;
  /** Adds all that the entry's message holds. */
  message(entry: Entry, kind: 'record' | 'text'): void;
  /** The template and the entry of a line in the format that a note names. */
  example(format: string, line: string): { template: Template; entry: Entry } | null;
}

/** What a reader knows besides the text. */
export interface Environment extends Clock {
  /** The user's word on the unit of durations, which overrides the format's. */
  durationUnit: DurationUnit | null;
  /** What the whole file has taught so far. */
  facts?: Facts;
  /** Absent while formats are only being tried. */
  inside?: Inside;
  /** The user's word on what keys mean, by their exact names. Null keeps a key a plain column. */
  keys?: Record<string, Slot | null>;
}

/** Where in an export of original lines a header will stand. */
export interface HeadingPlace {
  /** The header of the row above; empty if that has none, or there is no such row. */
  above: string[];
  /** At the top of an export: the lines at the top of the file, if they give the present context. */
  original: string[] | null;
  /** The export may hold other formats, so nothing can be left to detection. */
  isMixed: boolean;
  /** Whether the row below needed repair. */
  isRepaired: boolean;
}

/**
 * Reads one format. Lines come decoded, without their ends, colour codes or NUL padding. Any row may be read
 * again alone and in any worker, so a result may depend on nothing but the text and the reader's `context`.
 */
export interface Reader {
  /** Null marks the row unparsed. The lines of a longer entry are joined by `\n`. */
  parse(text: string): Entry | null;

  /** Whether a line is a directive or header, and so no row. It may change `context`. */
  directive?(line: string): boolean;

  /** All that directives have said and that matters to later lines. Set it to resume there; '' at the start. */
  context?: string;

  /** The directives under which the rows of the present context read the same in another file. */
  heading?(place: HeadingPlace): string[];

  /** The rows that stand above the header, and are no part of its table. */
  titles?: readonly string[];

  /**
   * For formats whose entries span lines: whether a non-blank line belongs to the entry whose lines so far
   * are `entry` (blank ones included). With no lines, whether it cannot begin an entry: it is then unparsed.
   */
  continues?(line: string, entry: readonly string[]): boolean;

  /** Spares a look at the next line, where only some entries can span lines. */
  isWhole?(line: string): boolean;

  /** True where `continues` is false for all that follows a line of a template. */
  templatesEndEntries?: boolean;

  /** A quicker `continues`, for an entry whose first line has a template. */
  joinsTemplate?(line: string, entry: readonly string[]): boolean;

  /** The shape of an entry's first line, for the kernel to read its like. */
  template?(line: string): Template | null;

  /** The shape of a line that has joined the entry above it. */
  furtherTemplate?(line: string): FurtherTemplate | null;
}

/** `Settings` is what was learnt from the top of a file. It is plain JSON, as it travels to every worker. */
export interface Format<Settings = unknown> {
  name: string;
  title: string;
  /** Short logs that must be detected as this format, and read whole. */
  samples: string[];
  /**
   * Detection passes the format over unless its sample, joined by `\n`, has this. It must match wherever a line could be
   * an entry or a directive, and so changes no outcome: one search spares a trial.
   */
  needs?: RegExp;
  /** Learns from the first lines, which may be of any format; the share that then parses decides detection. */
  learn(lines: readonly string[]): Settings;
  /** False has detection pass this format over. It can still be asked for by name. */
  suits?(settings: Settings): boolean;
  reader(settings: Settings, environment: Environment): Reader;
  /** What to tell the user: the unit in which durations are taken, and any guess that they should check. */
  describe?(settings: Settings): { durationUnit?: DurationUnit | null; warnings?: string[] };
}
