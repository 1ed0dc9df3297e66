// A file's format is detected here, from its first lines, just as it is for a local file.
import type { FormatChoice } from '../../formats/choice';
import { linesOf } from '../../formats/clean-lines';
import { cleanLine } from '../../formats/entries';
import type { JsonSettings } from '../../formats/text/json';
import { decodeWindows } from '../../store/files/decode';
import { isReadableInPlace, textKindOf } from '../../store/files/sniff';
import { FIRST_LOOK, LONGEST_LOOK } from '../../store/limits';
import { StatementError } from '../client/errors';
import { DIALECTS } from './dialects';
import { encodingNamed } from './lines';
import { exactPath, Unreadable, viewOfFiles } from './list-files';
import type { ClusterFile } from './list-files';
import type { Parsing } from './parsing';

export interface Head {
  lines: string[];
  choice: FormatChoice;
  /** The zone of the first entry with a time. */
  zone: string | null;
}

const NEWLINE = Buffer.from('\n');
const COMPRESSED = /^(?:\x1f\x8b|BZh\d1AY|\x28\xb5\x2f\xfd|PK\x03\x04)/; // eslint-disable-line no-control-regex

/** At least `wanted` bytes, unless the file ends first. It must be called within `withWholeFiles`. */
export async function readFirstBytes(parsing: Parsing, file: ClusterFile, wanted: number): Promise<Buffer> {
  try {
    const view = await viewOfFiles(parsing, 'text', exactPath(file), { lineSep: '\n' });
    for (let count = 400; ; count *= 8) {
      const rows = await parsing.query(
        `SELECT substr(binary(value), 1, ${LONGEST_LOOK}) FROM ${view} LIMIT ${count}`,
      );
      const bytes = Buffer.concat(rows.flatMap(([line]) => [line as Uint8Array, NEWLINE]));
      if (rows.length < count || bytes.length > wanted) return bytes;
    }
  } catch (error) {
    throw error instanceof StatementError
      ? new Unreadable(`The cluster cannot read ${file.name}: ${error.message}`)
      : error;
  }
}

function checkText({ name }: ClusterFile, top: Buffer): void {
  if (COMPRESSED.test(top.toString('latin1', 0, 8)))
    throw new Unreadable(`${name} is compressed. A cluster unpacks only files that are named .gz or .bz2.`);
  let kind;
  try {
    kind = textKindOf(name, top, undefined);
  } catch (error) {
    throw new Unreadable((error as Error).message);
  }
  if (!isReadableInPlace(kind)) {
    const cause = kind.bareCr ? 'ends its lines with CR alone' : `is in ${kind.encoding}`;
    throw new Unreadable(`${name} ${cause}, which a cluster cannot read.`);
  }
}

function checkFormat({ name }: ClusterFile, { name: format, title, settings }: FormatChoice): void {
  const isSpread = format === 'json' && (settings as JsonSettings).indent !== null;
  if (DIALECTS.has(format) && !isSpread) return;
  throw new Unreadable(
    `A cluster cannot read the format of ${name}: ${isSpread ? 'JSON objects spread over lines' : title}. ` +
      'Describe it in a format file, or read it as plain lines (--format plain).',
  );
}

export async function readHead(parsing: Parsing, file: ClusterFile): Promise<Head> {
  const { format, formatText, logFormat, durationUnit, logZone } = parsing.request;
  const encoding = encodingNamed(parsing.request.encoding);
  const detect = async (top: Buffer, length: number): Promise<Head> => {
    const bytes = top.subarray(0, length);
    const lines =
      encoding === 'windows-1252'
        ? decodeWindows(bytes).split('\n').slice(0, -1).map(cleanLine)
        : linesOf(bytes, top.length <= length, encoding === 'guess');
    const options = { format, formatText, logFormat, durationUnit, logZone };
    const detected = await parsing.inWorker('detectHead', [lines, parsing.clock(file.modified), options]);
    return { lines, choice: detected.format, zone: detected.zone };
  };
  const top = await readFirstBytes(parsing, file, FIRST_LOOK);
  checkText(file, top);
  let head = await detect(top, FIRST_LOOK);
  if (((head.choice.name === 'plain' && !format) || head.lines.length < 5) && top.length > FIRST_LOOK)
    head = await detect(await readFirstBytes(parsing, file, LONGEST_LOOK), LONGEST_LOOK);
  checkFormat(file, head.choice);
  return head;
}
