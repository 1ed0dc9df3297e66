import { SluiceError } from '../core/api/errors';
import type { ReadOptions } from '../core/api/options';

/**
 * The page shows untrusted text, so it is not trusted to name a file that will be written or run.
 * Those paths must first have come from the user, through a dialog or the command line.
 */
export class Grants {
  private readonly writable = new Set<string>();
  private readonly parsers = new Set<string>();
  private readonly formats = new Set<string>();

  allowWriting(path: string): void {
    this.writable.add(path);
  }

  allowReaders({ parser, format }: ReadOptions = {}): void {
    if (parser) this.parsers.add(parser);
    if (format) this.formats.add(format);
  }

  /** Each choice in the save dialog is good for one write. */
  useWriting(path: string): void {
    if (!this.writable.delete(path)) throw notPicked(path);
  }

  checkReaders({ parser, format }: ReadOptions): void {
    if (parser !== undefined && !this.parsers.has(parser)) throw notPicked(parser);
    if (format !== undefined && !isFormatName(format) && !this.formats.has(format)) throw notPicked(format);
  }
}

/** A built-in format's name, as against the path of a format file. */
export const isFormatName = (format: string): boolean => /^[\w-]+$/.test(format);

const notPicked = (path: string): SluiceError =>
  new SluiceError('usage', `${path} was not chosen in a dialog or named on the command line.`);
