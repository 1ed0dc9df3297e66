import type { Entry } from './entry';
import type { Reader } from './format';
import type { FurtherTemplate } from './template';
import { entryFold } from './text/entry-fold';

export type Blend = Required<Pick<Reader, 'parse' | 'continues' | 'template' | 'furtherTemplate'>>;

/**
 * Reads a stream into which several formats were written, such as a server's requests and its errors.
 * An entry belongs to the first reader that can begin one with its line. None of them may have directives.
 */
export function blend(readers: readonly Reader[], jsonReaders: readonly Reader[]): Blend {
  // Finding an entry's owner parses its line, which is mostly the very next text to be asked for.
  let last: { line: string; entry: Entry | null } | null = null;
  const begins = (reader: Reader, line: string): boolean => {
    last = reader.continues?.(line, []) ? null : { line, entry: reader.parse(line) };
    return last?.entry != null;
  };
  const ownerOf = (line: string): Reader | null => readers.find((reader) => begins(reader, line)) ?? null;
  const ownerOfEntry = entryFold<Reader | null | undefined>(undefined, (owner, line) =>
    owner === undefined ? ownerOf(line) : owner,
  );
  return {
    parse(text) {
      const known = last?.line === text ? last.entry : null;
      last = null;
      if (known) return known;
      const lineEnd = text.indexOf('\n');
      if (lineEnd >= 0) return ownerOf(text.slice(0, lineEnd))?.parse(text) ?? null;
      for (const reader of readers) {
        const entry = reader.parse(text);
        if (entry) return entry;
      }
      return null;
    },
    continues(line, entry) {
      if (entry.length === 0) return ownerOf(line) === null;
      const owner = ownerOfEntry(entry);
      if (!owner?.continues?.(line, entry)) return false;
      // A line of JSON without a time is more likely a dump inside the entry than an entry of its own.
      return !readers.some(
        (other) => other !== owner && !other.continues?.(line, []) && other.parse(line)?.time != null,
      );
    },
    // A reader can promise that no other would take a line if it has the first turn, or follows only JSON.
    template(line) {
      const owner = ownerOf(line);
      const earlier = owner ? readers.slice(0, readers.indexOf(owner)) : [];
      const template = earlier.every((reader) => jsonReaders.includes(reader))
        ? owner?.template?.(line)
        : null;
      if (!template || earlier.length === 0) return template ?? null;
      return {
        ...template,
        steps: [{ before: '', scan: 'not', chars: String.raw`[\s{]` }, ...template.steps],
      };
    },
    // Such a line shows no time, or none that another reader would take it for.
    furtherTemplate: (line) =>
      readers.reduce(
        (found: FurtherTemplate | null, reader) => found ?? reader.furtherTemplate?.(line) ?? null,
        null,
      ),
  };
}
