import { readSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import zlib from 'node:zlib';
import { messageOf, SluiceError } from '../../core/api/errors';
import { HEAD_SIZE, packingOf, textKindOf } from '../../store/files/sniff';
import { cannotWrite } from '../../store/files/system-errors';
import { TextSteps } from '../../store/files/text-steps';
import { PROGRESS_CERTAIN, PROGRESS_READ, PROGRESS_WRITTEN } from '../../store/files/unpack-progress';
import { DECOMPRESSORS } from './decompress';
import type { Bytes } from './decompress';
import type { Packed, ZipMember } from './zip';

export interface UnpackRequest {
  name: string;
  packed: Packed;
  member: ZipMember | null;
  encoding: string | undefined;
  /** Whether lists of entries are opened; null leaves that to the text. */
  lists: boolean | null;
  /** Whether the file is followed, so that a list may yet be closed. */
  follow: boolean;
  /** Where the text is written, as UTF-8. */
  spool: { descriptor: number; base: number };
  /** Shared counters, by the `PROGRESS_` indexes. */
  progress: BigInt64Array;
}

export interface Unpacked {
  encoding: string;
  /** Why the text ends early, if it does. */
  damage: string | null;
  /** Whether lists of entries were opened, and what was wrong with one. */
  lists: boolean;
  listProblem: string | null;
}

/** Guards against decompression bombs. Logs compress 5 to 50 times; past this size, `MAX_RATIO` applies. */
const UNCHECKED_BYTES = 256 * 2 ** 20;
const MAX_RATIO = 500;
const MAX_LAYERS = 3;
const ZIP_METHODS: Record<number, keyof typeof DECOMPRESSORS> = { 8: 'deflate', 12: 'bzip2', 93: 'zstd' };

function fileBytes({ packed, member, progress }: UnpackRequest): Bytes {
  const { start, size } = member ?? { start: 0, size: packed.size };
  return async function* () {
    for (let done = 0; done < size;) {
      const chunk = Buffer.allocUnsafe(Math.min(size - done, 256 * 1024));
      const count = readSync(packed.descriptor, chunk, 0, chunk.length, start + done);
      if (count === 0) throw new Error('it ends early');
      Atomics.store(progress, PROGRESS_READ, BigInt((done += count)));
      yield chunk.subarray(0, count);
    }
  };
}

function memberBytes(name: string, member: ZipMember, stored: Bytes): Bytes {
  if (member.encrypted) throw new SluiceError('input', `${name} is encrypted; unpack it first.`);
  const method = ZIP_METHODS[member.method];
  if (member.method !== 0 && !method) {
    throw new SluiceError(
      'input',
      `${name} is packed by zip method ${member.method}, which Sluice cannot undo; unpack it first.`,
    );
  }
  return async function* () {
    let checksum = 0;
    for await (const chunk of method ? DECOMPRESSORS[method](stored) : stored()) {
      checksum = zlib.crc32?.(chunk, checksum);
      yield chunk;
    }
    if (checksum && member.checksum !== null && checksum !== member.checksum)
      throw new Error('its checksum is wrong');
  };
}

/** Damage is passed over here: it is met again, and reported, when the whole is read. */
async function headOf(bytes: Bytes): Promise<Buffer> {
  let head = Buffer.alloc(0);
  try {
    for await (const chunk of bytes()) {
      head = Buffer.concat([head, chunk.subarray(0, HEAD_SIZE)]);
      if (head.length >= HEAD_SIZE) break;
    }
  } catch {
    return head;
  }
  return head;
}

/** Writes a file's text to the spool, with every layer of compression undone. */
export async function unpack(request: UnpackRequest): Promise<Unpacked> {
  const { name, member, spool, progress } = request;
  let bytes = member ? memberBytes(name, member, fileBytes(request)) : fileBytes(request);
  let head = await headOf(bytes);
  for (
    let layer = 0, packing;
    layer < MAX_LAYERS && (packing = packingOf(head)) && packing !== 'zip';
    layer++
  ) {
    const [packed, decompress] = [bytes, DECOMPRESSORS[packing]];
    bytes = () => decompress(packed);
    head = await headOf(bytes);
  }
  const kind = textKindOf(name, head, request.encoding);
  Atomics.store(progress, PROGRESS_CERTAIN, BigInt(kind.certain));

  let written = 0;
  const write = (chunk: Buffer): void => {
    try {
      for (let at = 0; at < chunk.length;)
        at += writeSync(spool.descriptor, chunk, at, chunk.length - at, spool.base + written + at);
    } catch (error) {
      throw cannotWrite(`a temporary copy of ${name} in ${tmpdir()}`, error);
    }
    Atomics.store(progress, PROGRESS_WRITTEN, BigInt((written += chunk.length)));
    if (written > Math.max(UNCHECKED_BYTES, MAX_RATIO * Number(Atomics.load(progress, PROGRESS_READ)))) {
      throw new SluiceError(
        'input',
        `${name} unpacks to over ${MAX_RATIO} times its size, so the rest of it was refused. If it is a real log, unpack it first.`,
      );
    }
  };
  const steps = await TextSteps.create({ ...kind, lists: request.lists, live: false });
  let damage: string | null = null;
  try {
    for await (const chunk of bytes()) write(steps.write(chunk));
  } catch (error) {
    if (error instanceof SluiceError) throw error;
    damage = messageOf(error);
  }
  write(steps.end());
  const listProblem = steps.lists.problem(name, request.follow);
  return { encoding: kind.encoding, damage, lists: steps.lists.opens === true, listProblem };
}
