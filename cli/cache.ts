import { describeCache } from '../core/text/cache-text';
import { printable } from '../core/text/printable';
import { cacheUse, clearCache } from '../engine/index/cache-use';

export async function cache({ clear, json }: { clear?: boolean; json?: boolean }): Promise<void> {
  if (clear) await clearCache();
  const use = await cacheUse();
  const folder = use ? `${printable(use.folder)}\n` : '';
  process.stdout.write(json ? `${JSON.stringify(use, null, 2)}\n` : `${folder}${describeCache(use)}\n`);
}
