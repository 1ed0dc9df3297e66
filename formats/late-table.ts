// A table that begins in a file of another format: at a W3C directive, or at the `sep=` line of a CSV header.
import type { Reader } from './format';
import type { OtherFormats } from './learn/other-formats';
import { DELIMITER_LINE } from './text/csv-header';
import type { TextFormat } from './text/text-format';

export type TableFormats = Record<'w3c' | 'csv', TextFormat>;
type TableName = keyof TableFormats;

const W3C_DIRECTIVE = /^#(?:Fields|Software|Version|Date|Start-Date):|^#(?:separator|fields)\s/;

/** The kind of table that a line begins, if any. */
export function tableBegunBy(line: string): TableName | null {
  if (line[0] === '#') return W3C_DIRECTIVE.test(line) ? 'w3c' : null;
  return DELIMITER_LINE.test(line) ? 'csv' : null;
}

/** The latest such table. It lasts until one of the other kind begins, whether that is the file's own or not. */
export class LateTable {
  private name: TableName | null = null;

  constructor(
    private readonly mainName: string,
    private readonly formats: TableFormats,
    private readonly others: OtherFormats,
  ) {}

  /** Null while no directive has said anything. */
  get format(): TextFormat | null {
    return this.name && this.reader?.context ? this.formats[this.name] : null;
  }

  get reader(): Reader | null {
    return this.name && this.others.reader(this.formats[this.name]);
  }

  get context(): string {
    return this.format ? `${this.name} ${this.reader?.context}` : '';
  }

  set context(context: string) {
    this.name = (context.split(' ', 1)[0] || null) as TableName | null;
    if (this.reader) this.reader.context = context.slice(context.indexOf(' ') + 1);
  }

  /** Takes a line if it is a directive of this table, or begins another. */
  directive(line: string): boolean {
    const begun = tableBegunBy(line);
    if (begun && begun !== this.name) this.context = begun === this.mainName ? '' : `${begun} `;
    // A CSV header is known only by the `sep=` above it, and any line of the file's own format may look like one.
    const mayBeOwn =
      this.name === 'csv' ? this.reader?.context?.length === 1 : this.format && /^#[\w-]+[:\t]/.test(line);
    return Boolean((begun || mayBeOwn) && this.reader?.directive?.(line));
  }
}
