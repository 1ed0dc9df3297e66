// What the kernel does for queries on a log that has been read. Its host's view of these is query-exports.ts.
export { beginSearch, findUnusual, markRows, runEnd, sampleText, takeMarked } from './find';
export { markEscaped, seekEscaped } from './find-escapes';
export { internPattern, internPatterns } from './patterns';
export {
  addBins,
  addTotals,
  assignBuckets,
  countClasses,
  countWith,
  gather,
  markClients,
  tally,
} from './totals';

export { lookUpVerdicts, markBetween, packVerdicts } from './verdicts';
