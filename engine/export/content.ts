import { SluiceError } from '../../core/api/errors';
import { isOriginal } from '../../core/api/queries';
import type { ExportRequest, ExportResult, Group, GroupQuery } from '../../core/api/queries';
import { BYTE_ORDER_MARK, csvLine } from '../../core/text/csv';
import { lineWriter } from '../../core/text/export-lines';
import { groupTable } from '../../core/text/group-table';
import type { Work } from '../tasks/growing-cache';
import { ranges } from '../tasks/in-order';
import { writeTo } from './destination';

/** What an export writes. `rows` may rise until the last chunk has been taken. A chunk is good until the next is asked for. */
export interface Content {
  headings: string[];
  rows: number;
  chunks: AsyncIterable<string | Uint8Array>;
}

export function groupContent(
  { groups: query, filter, as }: ExportRequest,
  groupsOf: (query: GroupQuery) => AsyncIterable<Group[]>,
): Content {
  if (!query || isOriginal(as))
    throw new SluiceError('usage', 'A table of groups has no original lines; export it as CSV.');
  const { headings, valuesOf } = groupTable(query);
  const write = lineWriter(as, headings);
  async function* chunks(batches: AsyncIterable<Group[]>): AsyncGenerator<string> {
    for await (const groups of batches) {
      content.rows += groups.length;
      for (const [from, to] of ranges(0, groups.length, 2000))
        yield groups
          .slice(from, to)
          .map((group) => write(valuesOf(group)))
          .join('');
    }
  }
  const content = { headings, rows: 0, chunks: chunks(groupsOf({ ...query, filter })) };
  return content;
}

export async function writeContent(
  { path, as, follow }: ExportRequest,
  content: Content,
  work: Work,
  destination = writeTo,
): Promise<ExportResult> {
  let bytes = 0;
  await destination(path, async (write) => {
    const counted = (data: string | Uint8Array): Promise<void> => {
      work.signal.throwIfAborted();
      bytes += Buffer.byteLength(data);
      return write(data);
    };
    // The mark is for Excel, and would trip the programs that read a pipe.
    let heading = as === 'csv' ? (path === '-' ? '' : BYTE_ORDER_MARK) + csvLine(content.headings) : '';
    const writeHeading = async (): Promise<void> => {
      if (heading) await counted(heading);
      heading = '';
    };
    // Otherwise it waits for the first chunk, so that a query that fails prints nothing.
    if (follow) await writeHeading();
    for await (const chunk of content.chunks) {
      await writeHeading();
      await counted(chunk);
    }
    await writeHeading();
    work.signal.throwIfAborted();
  });
  return { rows: content.rows, bytes };
}
