import { extract } from 'tar-stream';
import type { Header } from 'tar-stream';
import { packingOf } from '../../store/files/sniff';
import { decodeNames } from './member-names';
import { readRange } from './packed';
import type { Damage, Listing, Member, Range } from './packed';

const BLOCK = 512;
const CHUNK = 128 * BLOCK;
const FILLER = Buffer.alloc(32 * CHUNK);

/** Its `byteOffset` is where the data begins. Its `type` is null for GNU's sparse files. */
type Entry = Header & { byteOffset: number; pax: Record<string, string> | null };

/** Adds the entries from a header on. Gives null at the end, or else how far it came before one made no sense. */
async function readHeaders(archive: Range, from: number, entries: Entry[]): Promise<number | null> {
  const parser = extract({ filenameEncoding: 'latin1' } as object);
  let [dataEnd, failed, wake] = [from, false, (): void => {}];
  parser.on('entry', (header, data, next) => {
    const entry = { ...(header as Entry), byteOffset: from + (header as Entry).byteOffset };
    entries.push(entry);
    dataEnd = entry.byteOffset + entry.size;
    data
      .on('error', () => {})
      .on('end', () => next())
      .resume();
  });
  parser.on('drain', () => wake()).on('error', () => ((failed = true), wake()));
  for (let at = from; at < archive.size && !failed;) {
    // The files' own bytes need not be read to find the next header.
    const skipped = Math.min(Math.min(dataEnd, archive.size) - at, FILLER.length);
    const bytes = skipped > CHUNK ? FILLER.subarray(0, skipped) : readRange(archive, at, CHUNK);
    if (bytes.length === 0) break;
    at += bytes.length;
    if (!parser.write(bytes)) await new Promise<void>((done) => (wake = done));
  }
  if (!failed)
    await new Promise<void>((done) => ((wake = done), parser.on('close', done).end(undefined as never)));
  return failed ? Math.ceil(dataEnd / BLOCK) * BLOCK : null;
}

function nextHeader(archive: Range, from: number): number | null {
  for (let at = from; at < archive.size; at += CHUNK) {
    const bytes = readRange(archive, at, CHUNK);
    for (let block = 0; block < bytes.length; block += BLOCK)
      if (packingOf(bytes.subarray(block)) === 'tar') return at + block;
  }
  return null;
}

export async function listTar(archive: Range): Promise<Listing> {
  const entries: Entry[] = [];
  let damage: Damage | null = null;
  for (let from: number | null = 0; from !== null;) {
    const stop: number | null = await readHeaders(archive, from, entries);
    if (stop !== null && (entries.at(-1)?.type as string) !== null) damage = 'list';
    from = stop === null ? null : nextHeader(archive, stop + BLOCK);
  }
  // An archive ends in empty blocks, so one that does not may have lost whole files.
  if (readRange(archive, Math.max(0, archive.size - BLOCK), BLOCK).some(Boolean)) damage = 'list';

  const files = entries.filter(
    ({ type, size }) => size > 0 && ['file', 'contiguous-file', null].includes(type),
  );
  const names = decodeNames(
    files.map(({ name, pax }) => {
      const given = pax?.['GNU.sparse.name'] ?? pax?.path;
      return given ? Buffer.from(given) : Buffer.from(name, 'latin1');
    }),
  );
  const members = files.map(({ byteOffset, size, mtime, type, pax }, index): Member => {
    const isSparse =
      (type as string) === null || Object.keys(pax ?? {}).some((key) => key.startsWith('GNU.sparse.'));
    const present = Math.max(0, Math.min(size, archive.size - byteOffset));
    return {
      name: names[index].replace(/^\.\//, ''),
      descriptor: archive.descriptor,
      start: archive.start + byteOffset,
      size: present,
      coding: null,
      modified: Number(mtime) || undefined,
      refusal: isSparse
        ? 'was stored as a sparse file, and is skipped; if it is a log, unpack it first'
        : undefined,
      damage: present < size ? 'cut' : undefined,
    };
  });
  return { members, damage };
}
