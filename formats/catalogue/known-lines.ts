// A known format of lines is a format file of version 2, which Sluice detects by itself.
import type { Reader } from '../format';
import type { TextFormat } from '../text/text-format';
import type { PatternDefinition } from '../user/definition';
import { patternReader } from '../user/pattern-reader';

type Variant = PatternDefinition['pattern'][number];

export interface KnownLines extends Omit<PatternDefinition, 'version' | 'name' | 'pattern' | 'samples'> {
  /** For `--format`. */
  name: string;
  title: string;
  /** A quick test that the first line of every entry passes. The patterns are compiled only once a line does. */
  gate: RegExp;
  pattern: (string | Variant)[];
  /** One entry each. */
  samples: Required<NonNullable<PatternDefinition['samples']>[number]>[];
}

export function definitionOf({ title, pattern, ...rest }: Omit<KnownLines, 'gate'>): PatternDefinition {
  const variants = pattern.map((variant) => (typeof variant === 'string' ? { match: variant } : variant));
  return { ...rest, version: 2, name: title, pattern: variants };
}

export function formatOfKnown(known: KnownLines): TextFormat<boolean> {
  const { name, title, gate, samples, durationUnit = null } = known;
  return {
    name,
    title,
    samples: [samples.map(({ text }) => text).join('\n')],
    learn: (lines) => lines.some((line) => gate.test(line)),
    suits: (isSeen) => isSeen,
    learnAmongOthers: () => false,
    reader(isMain, environment) {
      let compiled: Reader | undefined;
      const full = (): Reader => (compiled ??= patternReader(definitionOf(known), environment));
      // The gate keeps the patterns from the lines of other formats. In a log of this one, they alone decide.
      if (isMain) return full();
      const reader: Reader = { parse: (text) => (gate.test(text) ? full().parse(text) : null) };
      if (known.header) reader.directive = (line) => full().directive?.(line) ?? false;
      if (known.multiline)
        reader.continues = (line, entry) =>
          (entry.length === 0 && !gate.test(line)) || (full().continues?.(line, entry) ?? false);
      return reader;
    },
    describe: () => ({ durationUnit }),
  };
}
