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
  seekEscaped(needle: number, length: number, wanted: number): void;
  markEscaped(list: number, listEnd: number, text: number, from: number, to: number, sign: number): void;
  takeMarked(list: number, listEnd: number, out: number): number;

  internPattern(dictionary: number, from: number, to: number): number;
  internPatterns(row: number, end: number, out: number, limit: number, dictionary: number): number;

  lookUpVerdicts(verdicts: number, codes: number, width: number, count: number, table: number): void;
  packVerdicts(out: number, verdicts: number, wanted: number, words: number): number;
  markBetween(out: number, numbers: number, wanted: number, words: number, low: number, high: number): void;

  gather(values: number, width: number, rows: number, count: number): void;
  tally(counts: number, codes: number, width: number, count: number): void;
  addTotals(
    records: number,
    groups: number,
    flags: number,
    bytes: number,
    durations: number,
    count: number,
  ): void;
  addBins(
    bins: number,
    binCount: number,
    binOfPrefix: number,
    firstPrefix: number,
    prefixes: number,
    groups: number,
    durations: number,
    count: number,
  ): void;
  markClients(seen: number, bitOfGroup: number, groups: number, clients: number, count: number): void;
  countWith(words: number, count: number, bits: number): number;
  assignBuckets(
    groups: number,
    times: number,
    count: number,
    from: number,
    step: number,
    first: number,
    last: number,
    outside: number,
  ): void;
  countClasses(
    counts: number,
    classCount: number,
    classOfStatus: number,
    groups: number,
    statuses: number,
    levels: number,
    count: number,
  ): void;
}
