import { once } from 'node:events';
import { promisify } from 'node:util';
import { createGzip, gzip } from 'node:zlib';
import type { Fill } from '../../store/files/atomic-file';

export const isGzipName = (path: string): boolean => /\.gz$/i.test(path);

/** One gzip member, since some readers stop after the first. */
export const gzipped =
  (fill: Fill): Fill =>
  async (write) => {
    const stream = createGzip({ chunkSize: 2 ** 18 });
    const packed: Buffer[] = [];
    stream.on('data', (piece: Buffer) => packed.push(piece));
    const writePacked = (): Promise<void> => write(Buffer.concat(packed.splice(0)));
    try {
      await fill(async (data) => {
        // The data is only lent, so zlib must be done with it before this returns.
        await new Promise<void>((resolve, reject) =>
          stream.write(data, (error) => (error ? reject(error) : resolve())),
        );
        await writePacked();
      });
      await once(stream.end(), 'end');
      await writePacked();
    } finally {
      stream.destroy();
    }
  };

/** A member for each write, so that the file is whole whenever writing stops. */
export const gzippedInPieces =
  (fill: Fill): Fill =>
  (write) =>
    fill(async (data) => write(await promisify(gzip)(data)));
