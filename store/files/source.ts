import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { SluiceError } from '../../core/api/errors';
import { onDisk } from './file-names';
import { loadMapping } from './mapping';
import { cannotRead } from './system-errors';

/** Where a file's text lies. Descriptors and mappings belong to the main thread, and work on every thread. */
export interface Source {
  /** For messages. */
  name: string;
  /** An open descriptor or, for the files of a log that has too many to hold open, a path. */
  file: number | string;
  mapping: number | null;
  /** Where the text begins. Unpacked files lie one after another in one temporary file. */
  base: number;
  /** A followed file's text from this position on, kept in a temporary file. */
  tail?: { from: number; descriptor: number };
}

export const fileChanged = (name: string): SluiceError =>
  new SluiceError(
    'input',
    `${name} was truncated or rewritten after it was opened. Open it again to see what it holds now.`,
  );

// The mapping saves a system call on each row. A long copy pays more than that in page faults, and so does one that is
// not close behind the last, whose pages are still mapped. The variable is for the benchmark.
const LONGEST_MAPPED_COPY = 64 * 1024;
const NEAR = 16 * 1024;
const MAPS_ALL = Boolean(process.env.SLUICE_MAP_PASSES);

export class SourceReader {
  /** The last file opened by path. It is closed when the task at hand is over. */
  private opened: { path: string; descriptor: number } | null = null;
  private lastEnd = 0;

  constructor(private readonly root: string) {}

  /** Fills the target, or throws. */
  read(source: Source, position: number, target: Uint8Array): void {
    const { name, tail } = source;
    if (!tail || position + target.length <= tail.from) return this.readPart(source, position, target);
    const before = Math.max(0, tail.from - position);
    if (before > 0) this.readPart(source, position, target.subarray(0, before));
    this.readPart(
      { name, file: tail.descriptor, mapping: null, base: -tail.from },
      position + before,
      target.subarray(before),
    );
  }

  private readPart(source: Source, position: number, target: Uint8Array): void {
    const paysToMap = target.length < LONGEST_MAPPED_COPY && Math.abs(position - this.lastEnd) < NEAR;
    this.lastEnd = position + target.length;
    if (source.mapping !== null && (paysToMap || MAPS_ALL)) {
      const copied = loadMapping(this.root)?.copy(source.mapping, position, target);
      // The page that a truncation cuts through stays readable, and ends in zeros.
      const cut = (): boolean => fstatSync(source.file as number).size < position + target.length;
      if (!copied || (target[target.length - 1] === 0 && cut())) throw fileChanged(source.name);
      return;
    }
    try {
      const descriptor = this.descriptorOf(source);
      for (let done = 0; done < target.length;) {
        const count = readSync(descriptor, target, done, target.length - done, source.base + position + done);
        if (count === 0) throw fileChanged(source.name);
        done += count;
      }
    } catch (error) {
      throw cannotRead(source.name, error);
    }
  }

  bytes(source: Source, position: number, length: number): Buffer {
    const bytes = Buffer.allocUnsafe(length);
    this.read(source, position, bytes);
    return bytes;
  }

  release(): void {
    if (this.opened) closeSync(this.opened.descriptor);
    this.opened = null;
  }

  private descriptorOf({ file }: Source): number {
    if (typeof file === 'number') return file;
    if (this.opened?.path === file) return this.opened.descriptor;
    this.release();
    this.opened = { path: file, descriptor: openSync(onDisk(file), 'r') };
    return this.opened.descriptor;
  }
}
