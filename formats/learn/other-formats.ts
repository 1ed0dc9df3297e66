// The formats that are tried on text which a file's main format does not account for.
import { firstLine } from '../entries';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import type { TextFormat } from '../text/text-format';

export interface FormatGroups {
  /** JSON. */
  records: TextFormat[];
  /** Formats of requests. */
  requests: TextFormat[];
  /** All that read one line without a header, the most specific first. */
  lines: TextFormat[];
  /** The reader of any text. */
  text: TextFormat;
  fieldText: TextFormat;
}

const defaults = new Map<TextFormat, unknown>();

/** Each reads by what the file's facts have learnt for it, and until then by its defaults. */
export class OtherFormats {
  private readonly readers = new Map<TextFormat, Reader>();

  constructor(
    readonly groups: FormatGroups,
    private readonly environment: Environment,
  ) {}

  reader(format: TextFormat): Reader {
    let reader = this.readers.get(format);
    if (!reader) {
      if (!defaults.has(format)) defaults.set(format, format.learn([]));
      const settings = this.environment.facts?.settings[format.name] ?? defaults.get(format);
      this.readers.set(format, (reader = format.reader(settings, this.environment)));
    }
    return reader;
  }

  parseAs(format: TextFormat, text: string): Entry | null {
    const reader = this.reader(format);
    const entry = reader.continues?.(firstLine(text), []) ? null : reader.parse(text);
    entry?.note(`format ${format.name}`, firstLine(text));
    return entry;
  }

  parse(group: 'records' | 'requests' | 'lines', text: string): Entry | null {
    for (const format of this.groups[group]) {
      const entry = this.parseAs(format, text);
      if (entry) return entry;
    }
    return null;
  }
}
