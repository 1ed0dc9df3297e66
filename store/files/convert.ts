import { SluiceError } from '../../core/api/errors';
import { MIXED, MixedText } from './mixed-text';

export interface Converter {
  write(chunk: Buffer): Buffer;
  end(): Buffer;
}

/** Turns text in some encoding into UTF-8, chunk by chunk. `live`: the text is still being written. */
export async function utf8Converter(encoding: string, live: boolean): Promise<Converter> {
  if (encoding === 'utf-8' || encoding === MIXED) return new MixedText('bytes', live);
  if (encoding === 'utf-16le' || encoding === 'utf-16be') return new MixedText(encoding, live);
  const { default: iconv } = await import('iconv-lite');
  if (!iconv.encodingExists(encoding)) {
    throw new SluiceError(
      'usage',
      `"${encoding}" is not an encoding. Try utf-8, utf-16le, windows-1252 or shift_jis.`,
    );
  }
  const decoder = iconv.getDecoder(encoding);
  // A chunk may end between the halves of a character that UTF-16 writes as a pair.
  let held = '';
  return {
    write(chunk) {
      const text = held + decoder.write(chunk);
      held = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
      return Buffer.from(held ? text.slice(0, -1) : text);
    },
    end: () => Buffer.from(held + (decoder.end() ?? '')),
  };
}
