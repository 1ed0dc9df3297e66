import { utf8Converter } from './convert';
import type { Converter } from './convert';
import { ListGate } from './lists/list-gate';

export interface TextOptions {
  encoding: string;
  bareCr?: boolean;
  /** Whether lists of entries are opened; null leaves that to the start of the text. */
  lists: boolean | null;
  /** The text is being written, so nothing that is whole may be held back. */
  live: boolean;
}

/** Turns a file's bytes, chunk by chunk, into the text that workers read: UTF-8 lines, with lists opened. */
export class TextSteps {
  readonly lists: ListGate;

  private constructor(
    private readonly converter: Converter,
    private readonly options: TextOptions,
  ) {
    this.lists = new ListGate(options.live, options.lists);
  }

  static async create(options: TextOptions): Promise<TextSteps> {
    return new TextSteps(await utf8Converter(options.encoding, options.live), options);
  }

  write(chunk: Buffer): Buffer {
    return this.afterConversion(this.converter.write(chunk));
  }

  end(): Buffer {
    return Buffer.concat([this.afterConversion(this.converter.end()), this.lists.end()]);
  }

  private afterConversion(text: Buffer): Buffer {
    return this.lists.write(
      this.options.bareCr ? (text.map((byte) => (byte === 13 ? 10 : byte)) as Buffer) : text,
    );
  }
}
