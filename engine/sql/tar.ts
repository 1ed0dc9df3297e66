import { createReadStream } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join } from 'node:path';
import type { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';

export interface FoundPart {
  path: string;
  /** From the folder, with forward slashes. */
  name: string;
  size: number;
}

export async function filesIn(path: string, name = ''): Promise<FoundPart[]> {
  const found = await stat(path);
  if (!found.isDirectory()) return [{ path, name, size: found.size }];
  const files: FoundPart[] = [];
  for (const child of (await readdir(path)).sort())
    files.push(...(await filesIn(join(path, child), name ? `${name}/${child}` : child)));
  return files;
}

/** A tar archive that unpacks to one folder. A browser can download a file, but not a folder. */
export async function* tarOf(folder: string, files: FoundPart[]): AsyncGenerator<Uint8Array> {
  const archive = (await import('tar-stream')).pack();
  const fill = async (): Promise<void> => {
    for (const { path, name, size } of files) {
      const entry = archive.entry({ name: `${folder}/${name}`, size }) as unknown as Writable;
      await pipeline(createReadStream(path, { highWaterMark: 2 ** 20 }), entry);
    }
    archive.finalize();
  };
  fill().catch((error) => archive.destroy(error));
  yield* archive as unknown as AsyncIterable<Uint8Array>;
}
