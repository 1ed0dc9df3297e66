import type { FormatChoice } from '../choice';
import { createReader } from '../create-reader';
import { frameRows, parseSafely } from '../entries';
import type { Environment } from '../format';
import type { Counts } from './counts';
import { countNotes } from './row-notes';
import { settle } from './settle';

const MAX_ROUNDS = 3;

/** Learns from some lines as if they were the whole file. The engine does the same shard by shard. */
export async function learnLines(
  first: FormatChoice,
  lines: readonly string[],
  environment: Environment,
): Promise<{ choice: FormatChoice; counts: Counts }> {
  for (let round = 1, choice = first; ; round++) {
    const reader = await createReader(choice, environment);
    const counts: Counts = new Map();
    let hasInside = false;
    for (const { text, from, orphan } of frameRows(reader, lines)) {
      const entry = orphan ? null : parseSafely(reader, text);
      hasInside ||= Boolean(entry?.found);
      countNotes(counts, entry, text, from);
    }
    const { facts, changed } = settle(choice, counts);
    choice = { ...choice, facts, hasInside };
    if (changed.length === 0 || round === MAX_ROUNDS) return { choice, counts };
  }
}
