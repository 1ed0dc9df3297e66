import { tmpdir } from 'node:os';
import { writeFully } from '../../store/files/positioned';
import { HEAD_SIZE } from '../../store/files/sniff';
import { cannotWrite } from '../../store/files/system-errors';
import { TextSteps } from '../../store/files/text-steps';
import type { TextOptions } from '../../store/files/text-steps';
import { mostUnpacked, PROGRESS_READ, PROGRESS_WRITTEN, tooLarge } from '../../store/files/unpack-progress';
import { decompress } from './decompress';
import { readRange } from './packed';
import type { Damage, Listing, Member, Packed, Sink } from './packed';
import { extract } from './seven-zip';

/** Where unpacked bytes go. */
export interface Spooling {
  name: string;
  spool: { descriptor: number; base: number };
  /** How many more bytes the file on disk may unpack to. */
  allowance: number;
  /** Shared counters, by the `PROGRESS_` indexes. */
  progress: BigInt64Array;
}

export interface UnpackRequest extends Spooling {
  packed: Packed;
  /** How it becomes UTF-8 lines; null for what is not text, but packed once more. */
  text: Omit<TextOptions, 'live'> | null;
  /** Whether the file is followed, so that a list may yet be closed. */
  follow: boolean;
}

export interface Unpacked {
  damage: Damage | null;
  /** Whether lists of entries were opened, and what was wrong with one. */
  lists: boolean;
  listProblem: string | null;
}

function spoolWriter({ name, spool, allowance, progress }: Spooling): {
  write: Sink;
  onRead(bytes: number): void;
} {
  let [written, read] = [0, 0];
  return {
    onRead: (bytes) => void Atomics.store(progress, PROGRESS_READ, BigInt((read = bytes))),
    write(chunk) {
      try {
        writeFully(spool.descriptor, chunk, spool.base + written);
      } catch (error) {
        throw cannotWrite(`a temporary copy of ${name} in ${tmpdir()}`, error);
      }
      Atomics.store(progress, PROGRESS_WRITTEN, BigInt((written += chunk.length)));
      if (written > Math.min(allowance, mostUnpacked(read))) throw tooLarge(name);
    },
  };
}

/** The first unpacked bytes. Damage is passed over here: it is met again, and reported, when the whole is read. */
export async function headOf(packed: Packed): Promise<Uint8Array> {
  let head = Buffer.alloc(0);
  const enough = new Error('Enough');
  await decompress(packed, (chunk) => {
    head = Buffer.concat([head, chunk.subarray(0, HEAD_SIZE - head.length)]);
    if (head.length === HEAD_SIZE) throw enough;
  }).catch((error) => error === enough || Promise.reject(error));
  return head;
}

/** Undoes one layer of compression into the spool. */
export async function unpack(request: UnpackRequest): Promise<Unpacked> {
  const { write, onRead } = spoolWriter(request);
  const steps = request.text && (await TextSteps.create({ ...request.text, live: false }));
  // The steps may keep a chunk, and 7-Zip writes the next over it.
  const lends = request.packed.coding !== null && request.packed.coding !== 'gzip';
  const sink: Sink = steps ? (chunk) => write(steps.write(lends ? Buffer.from(chunk) : chunk)) : write;
  const damage = await decompress(request.packed, sink, onRead);
  if (steps) write(steps.end());
  const listProblem = steps?.lists.problem(request.name, request.follow) ?? null;
  return { damage, lists: steps?.lists.opens === true, listProblem };
}

/** The files of a 7z archive share their compression, so all are unpacked at once, and then lie in the spool. */
export async function unpackSevenZip(archive: Packed, spooling: Spooling): Promise<Listing> {
  const { write, onRead } = spoolWriter(spooling);
  const { descriptor, base } = spooling.spool;
  const members = new Map<string, Member>();
  let [start, total] = [base, 0];
  const { damages, modified } = await extract({
    type: '7z',
    size: archive.size,
    read(at, length) {
      const bytes = readRange(archive, at, length);
      onRead((total += bytes.length));
      return bytes;
    },
    write(name, chunk) {
      const member = members.get(name) ?? { name, descriptor, start, size: 0, coding: null };
      members.set(name, member);
      write(chunk);
      member.size += chunk.length;
      start += chunk.length;
    },
  });
  for (const [name, damage] of damages) {
    if (name)
      members.set(name, { name, descriptor, start, size: 0, coding: null, ...members.get(name), damage });
  }
  return {
    members: [...members.values()].map((member) => ({ ...member, modified: modified(member.name) })),
    damage: damages.get('') ?? null,
  };
}
