// Decompressors and code pages are large, and most logs need none, so each is loaded when it is asked for.
import type { LogData } from '../log-data';
import type { Packed } from './packed';
import type { Spooling, UnpackRequest } from './unpack';

export const unpackTasks = {
  head: async (_: LogData, packed: Packed) => (await import('./unpack')).headOf(packed),
  unpack: async (_: LogData, request: UnpackRequest) => (await import('./unpack')).unpack(request),
  listZip: async (_: LogData, archive: Packed) => (await import('./zip')).listZip(archive),
  listTar: async (_: LogData, archive: Packed) => (await import('./tar')).listTar(archive),
  unpackSevenZip: async (_: LogData, archive: Packed, spooling: Spooling) =>
    (await import('./unpack')).unpackSevenZip(archive, spooling),
};
