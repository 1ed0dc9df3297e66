// The kernel reads the ordinary lines of a log at the speed of memory, and refuses the rest.
//
// It knows no format. A format's plain reader parses one line and describes its shape as a template; the kernel
// then reads every line of that shape, and stops at the first that is in any way unusual, for the plain reader
// to take. So repairs, escapes and directives are written once, in TypeScript. The kernel allocates nothing: its
// host, kernel.ts, lays out the memory.
export { clearScratch } from './decode';
export { beginIndex, indexLines, lineCount, rowCount, countShapes } from './index-lines';
export { beginDictionary, countOf, dictionarySize, hashBytes, recordsEnd } from './intern';
export { matchLine, setRoot } from './match';
export { forgetKeys, seedMemo } from './memo';
export { clearPairSets, setStepAfterPairs } from './pair-sets';
export {
  bytes,
  clientFrom,
  clientTo,
  duration,
  has,
  level,
  methodFrom,
  methodTo,
  pathFrom,
  pathTo,
  status,
  trustUtf8,
} from './roles';
export { internRows, outputEnd, words, writeMatched, writeRows } from './reread';
export { setForm } from './write-values';
export * from './queries';
export { survey } from './scan';
export { matched, setTrial } from './shapes';
export { showsSigns } from './signs';
export { forgetStamps } from './stamps';
export { forgetZone, instant } from './times';
export { addWord } from './words';

export function heapBase(): usize {
  return __heap_base;
}
