/** What assembly/queries.ts exports. Every position is an address in the kernel's memory. */
export interface QueryExports {
  findUnusual(at: number, end: number): number;
  beginSearch(offsets: number, lengths: number, marks: number): void;
  sampleText(at: number, end: number): void;
  runEnd(list: number, listEnd: number, gap: number, size: number): number;
  markRows(
    list: number,
    listEnd: number,
    text: number,
    from: number,
    to: number,
    needle: number,
    length: number,
  ): void;
  takeMarked(list: number, listEnd: number, out: number): number;

  internPattern(dictionary: number, from: number, to: number): number;
  internPatterns(row: number, end: number, out: number, limit: number, dictionary: number): number;
}
