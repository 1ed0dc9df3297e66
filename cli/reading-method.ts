import { canMap } from '../engine/local-engine';

export function readingMethod(root: string): string {
  if (canMap(root)) return 'Uses memory-mapped reads.';
  return process.platform === 'win32'
    ? 'Uses positional reads, so that Windows can rotate an open log.'
    : 'Uses positional reads: the mapping addon, which needs a C compiler, is not built.';
}
