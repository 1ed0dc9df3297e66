// Runs 7-Zip, compiled to WebAssembly, on bytes that it reads through us, and takes what it extracts.
// Its file system lies in memory and holds no data, so no name in an archive can reach the disk.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { SevenZipModuleFactory } from '7z-wasm';
import type { Damage } from './packed';

export interface Extraction {
  type: 'bzip2' | 'zstd' | 'xz' | 'zip' | '7z';
  size: number;
  read(at: number, length: number): Buffer;
  /** Files come one after another. */
  write(name: string, chunk: Buffer): void;
}

export interface Extracted {
  /** What went wrong, by the name of the file, or under '' for the whole. */
  damages: Map<string, Damage>;
  modified(name: string): number | undefined;
}

/** The parts of Emscripten's file system that its typings leave out. */
interface FileNode {
  usedBytes: number;
  node_ops: { setattr(node: FileNode, change: object): void };
  stream_ops: Record<
    'read' | 'write',
    (file: { path: string }, heap: Int8Array, offset: number, length: number, at: number) => number
  >;
}

const DAMAGES: [RegExp, Damage][] = [
  [/Wrong password/, 'encrypted'],
  [/Unexpected end/, 'cut'],
  [/data after the end/, 'trailing'],
  [/allocate required memory/, 'window'],
];
const FOLDER = '/out/';

let compiled: WebAssembly.Module | undefined;

export async function extract({ type, size, read, write }: Extraction): Promise<Extracted> {
  // It is not bundled, so that it can be replaced as its licence requires.
  const load = createRequire(__filename);
  const create: SevenZipModuleFactory = load('7z-wasm');
  const module = (compiled ??= new WebAssembly.Module(readFileSync(load.resolve('7z-wasm/7zz.wasm'))));
  const complaints: string[] = [];
  const options = {
    print: () => {},
    printErr: (line: string) => void complaints.push(line),
    stdin: () => null as never,
    instantiateWasm: (imports: WebAssembly.Imports, done: (instance: WebAssembly.Instance) => void) =>
      done(new WebAssembly.Instance(module, imports)),
  };
  const { FS, callMain } = await create(options);
  const nodeOf = (path: string): FileNode => FS.lookupPath(path, {}).node as unknown as FileNode;

  FS.writeFile('/in', '');
  const input = nodeOf('/in');
  const [files, { setattr }] = [input.stream_ops, input.node_ops];
  let failure: unknown;
  // It unwinds through 7-Zip, which would turn it into a complaint of its own.
  const passingOn = (work: () => number): number => {
    try {
      return work();
    } catch (error) {
      throw (failure = error);
    }
  };
  const viewOf = (heap: Int8Array, offset: number, length: number): Buffer =>
    Buffer.from(heap.buffer, heap.byteOffset + offset, length);
  input.usedBytes = size;
  input.stream_ops = {
    ...files,
    read: (_, heap, offset, length, at) =>
      passingOn(() => read(at, length).copy(viewOf(heap, offset, length))),
  };
  // All other files share these. 7-Zip sets the size of a file before it writes, which would take that much memory.
  input.node_ops.setattr = (node, change) => setattr(node, { ...change, size: undefined });
  files.write = ({ path }, heap, offset, length) =>
    passingOn(() => (write(path.slice(FOLDER.length), viewOf(heap, offset, length)), length));

  let status: unknown;
  try {
    // With a password given, it asks for none.
    status = callMain(['x', `-t${type}`, `-o${FOLDER}`, '-p-', '-aou', '-bso0', '-bsp0', '/in']);
  } catch {
    if (failure) throw failure;
    // This build cannot catch its own exceptions, which a header that it cannot read gives.
    return { damages: new Map([['', type === '7z' ? 'sealed' : 'corrupt']]), modified: () => undefined };
  }
  const damageIn = (text: string): Damage => DAMAGES.find(([sign]) => sign.test(text))?.[1] ?? 'corrupt';
  const damages = new Map<string, Damage>();
  for (const line of complaints) {
    const [, cause, name] = /^ERROR: ([^:]+) : (.+)/.exec(line) ?? [];
    if (name && !damages.has(name)) damages.set(name, damageIn(cause));
  }
  if (status !== 0 && damages.size === 0) damages.set('', damageIn(complaints.join()));
  return {
    damages,
    modified(name) {
      try {
        return Number(FS.stat(FOLDER + name).mtime);
      } catch {
        return undefined;
      }
    },
  };
}
