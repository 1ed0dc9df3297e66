import { tellsErrors } from '../../core/api/error-signs';
import { SluiceError } from '../../core/api/errors';
import { listsErrors } from '../../core/api/patterns';
import { isOriginal } from '../../core/api/queries';
import type { ExportRequest } from '../../core/api/queries';
import { lineWriter } from '../../core/text/export-lines';
import { patternTable } from '../../core/text/pattern-table';
import { patternsOf } from '../insight/patterns';
import type { OpenLog } from '../open-log';
import type { Work } from '../tasks/growing-cache';
import { ranges } from '../tasks/in-order';
import type { Content } from './content';

export async function patternContent(log: OpenLog, request: ExportRequest, work: Work): Promise<Content> {
  const { as, filter } = request;
  if (isOriginal(as))
    throw new SluiceError('usage', 'A list of patterns has no original lines; export it as CSV.');
  const { patterns } = await patternsOf(log, { ...request.patterns, filter }, work);
  const { headings, valuesOf } = patternTable(listsErrors(filter), tellsErrors(await log.status()));
  const write = lineWriter(as, headings);
  async function* chunks(): AsyncGenerator<string> {
    for (const [from, to] of ranges(0, patterns.length, 2000))
      yield patterns
        .slice(from, to)
        .map((pattern) => write(valuesOf(pattern)))
        .join('');
  }
  return { headings, rows: patterns.length, chunks: chunks() };
}
