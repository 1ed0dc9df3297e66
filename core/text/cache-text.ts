import type { CacheUse } from '../api/shell';
import { countOf, formatBytes } from './quantity-text';

export function describeCache(use: CacheUse | null): string {
  if (!use) return 'The index on disk is turned off by SLUICE_CACHE.';
  const held =
    use.bytes === 0
      ? 'is empty'
      : `holds ${countOf(use.rows, 'row')} of ${countOf(use.files, 'file')}, in ${formatBytes(use.bytes)}`;
  return `The index ${held}. It may take ${formatBytes(use.limit)}, and then the oldest goes first.`;
}
