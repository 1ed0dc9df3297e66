import type { QueryExports } from './query-exports';

type Variable = { readonly value: number };

/** What assembly/index.ts exports. Every position is an address in `memory`. */
export interface KernelExports extends QueryExports {
  memory: WebAssembly.Memory;
  heapBase(): number;
  survey(at: number, end: number): number;
  trustUtf8(trusted: boolean): void;
  forgetZone(): void;
  forgetStamps(): void;
  forgetKeys(): void;
  seedMemo(high: number, low: number): void;
  addWord(from: number, to: number, kinds: number): void;
  showsSigns(from: number, to: number, signs: number): number;

  setRoot(step: number): void;
  setTrial(isTrial: boolean): void;
  clearScratch(): void;
  clearPairSets(): void;
  setStepAfterPairs(code: bigint, step: number): void;
  matchLine(at: number): number;
  matched: Variable;
  instant(): number;
  has: Variable;
  status: Variable;
  level: Variable;
  bytes: Variable;
  duration: Variable;
  pathFrom: Variable;
  pathTo: Variable;
  clientFrom: Variable;
  clientTo: Variable;
  methodFrom: Variable;
  methodTo: Variable;

  beginIndex(
    text: number,
    columns: number,
    origins: number,
    rows: number,
    paths: number,
    clients: number,
    methods: number,
  ): void;
  indexLines(at: number, limit: number, row: number, line: number): number;
  countShapes(rows: number): number;
  rowCount: Variable;
  lineCount: Variable;

  setForm(form: number): void;
  writeMatched(row: number, out: number, limit: number): number;
  writeRows(row: number, end: number, out: number, limit: number): number;
  internRows(row: number, end: number, out: number, limit: number, dictionary: number): number;
  outputEnd: Variable;
  words: Variable;

  dictionarySize(values: number, bytes: number): number;
  beginDictionary(dictionary: number, values: number, bytes: number): void;
  countOf(dictionary: number): number;
  recordsEnd(dictionary: number): number;
  hashBytes(at: number, length: number): number;
}
