// Templates for a line inside another: behind a prefix, in a container's envelope, or in a field.
import { STANDARD_FIELDS } from '../../core/fields/fields';
import type { Entry } from '../entry';
import type { Environment } from '../format';
import { nameIn } from '../learn/counts';
import type { Template, Test } from '../template';
import { allSteps, run, withSteps } from './cutter';
import type { Cutter, Steps } from './cutter';
import { isTime } from './stamps';

export const hasTime = (template: Steps): boolean =>
  allSteps(template).some((step) => isTime(step) && !step.outer);

/** The line of another format that an entry was partly read from. Null if there is none, and false if it has no template. */
export function innerExample(
  { notes }: Entry,
  { inside }: Environment,
): { line: string; template: Template; entry: Entry } | null | false {
  const [note, ...others] = notes?.filter(({ key }) => key.startsWith('format ')) ?? [];
  if (!note) return null;
  const line = note.example ?? '';
  const example = others.length === 0 && inside?.example(nameIn(note.key), line);
  if (!example || example.template.outer || example.template.isStray) return false;
  // Requests are sought only in text that has one of the usual methods.
  return {
    line,
    entry: example.entry,
    template: { ...example.template, hasUsualMethod: line[0] !== '{' && example.entry.method !== null },
  };
}

/** Where the wrapper has a level of its own to fall back on. */
export const withSureLevel = <T extends Steps>(template: T): T =>
  withSteps(template, (step) => (step.role === 'level' ? { ...step, required: true } : step));

/** What `absorb` takes of an entry: all but its message, and no column that is null. */
export const absorbed = (template: Steps): Steps =>
  withSteps(withSureLevel(template), (step) => {
    if (step.field === 'message') return { ...step, field: undefined };
    const isColumn =
      step.column !== undefined || (step.field !== undefined && !STANDARD_FIELDS.has(step.field));
    return {
      ...step,
      isFound: !isTime(step) && !step.outer,
      required: step.required || (isColumn && !step.isImplied),
    };
  });

/** Its time must still be one, but is not the entry's. */
export const withoutOwnTime = (template: Steps): Steps =>
  withSteps(template, (step) => (isTime(step) ? { ...step, outer: true, column: undefined } : step));

/** All that a template promises to be the same in its lines. */
export function outlineOf(entry: Entry | null): string {
  if (!entry) return '';
  const present = [...STANDARD_FIELDS.keys()].filter(
    (field) => (entry[field as keyof Entry] ?? null) !== null,
  );
  const { level, repaired, error, extra, notes } = entry;
  return JSON.stringify([level, repaired, error, present, [...extra.keys()], notes?.map(({ key }) => key)]);
}

/** Takes for a part of a line any text that leaves the outcome as it is. It suits parts that vary little. */
export function sameOutcome(
  name: string,
  line: string,
  from: number,
  to: number,
  outcomeOf: (line: string) => string,
): Test {
  const outcome = outcomeOf(line);
  return {
    name: `${name} ${outcome}`,
    passes: (text) => outcomeOf(line.slice(0, from) + text + line.slice(to)) === outcome,
    anyDigits: true,
  };
}

/** Cuts a prefix into words, which may be any that give the same outcome. With `isCut`, it only adds that test. */
export function cutPrefix(
  cut: Cutter,
  name: string,
  [from, to]: [number, number],
  outcomeOf: (line: string) => string,
  isCut = false,
): void {
  // A word may run on into what follows, as in glog's `E0301`.
  const end = /\w/.test(cut.line[to] ?? '') ? from + cut.line.slice(from, to).search(/[\w.-]*$/) : to;
  if (!/\w/.test(cut.line.slice(from, end))) return;
  if (!isCut) cut.each(/\w[\w.-]*/g, from, end, () => run(String.raw`[\w.-]`));
  cut.give(from, end, { test: sameOutcome(name, cut.line, from, end, outcomeOf) });
}
