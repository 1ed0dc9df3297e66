import type { FileInfo } from '../core/api/engine';
import { tellsErrors } from '../core/api/error-signs';
import { SluiceError } from '../core/api/errors';
import { allOf } from '../core/filter/tree';
import type { Filter } from '../core/filter/tree';
import { jsonText } from '../core/text/json-text';
import { LocalEngine } from '../engine/local-engine';
import { fieldSources } from './field-sources';
import type { Inspection } from './inspect-text';
import type { OpenedLog } from './opened-log';
import { INSPECT_IS_LOCAL } from './spark';
import { print, printStyled } from './terminal';

const having = (field: string, value: string): Filter => ({
  kind: 'field',
  field,
  tests: [{ is: 'exactly', value }],
});

async function inspectFile(engine: LocalEngine, log: OpenedLog, file: FileInfo): Promise<Inspection> {
  const { id } = log;
  const { path, format, formatTitle, encoding, durationUnit, reading } = file;
  const ofFile = having('file', path);
  const isUnparsed = having('parse', 'unparsed');
  const { entries, errors, repaired, unparsed } = await engine.summary(id, { filter: ofFile });
  const first = { filter: allOf(ofFile, isUnparsed), sort: { field: 'line' }, offset: 0, limit: 1 };
  const [unread] = unparsed > 0 ? (await engine.rows(id, first)).rows : [];
  const fields = await fieldSources(engine, log, allOf(ofFile, { kind: 'not', part: isUnparsed }), entries);
  return {
    path,
    formats: reading?.formats ?? [{ name: format, title: formatTitle }],
    encoding,
    durationUnit,
    dateOrder: reading?.dateOrder ?? null,
    entries,
    repaired,
    unparsed,
    firstUnparsed: unread ? { line: Number(unread.fields.line), example: unread.raw } : null,
    errorsKnown: tellsErrors({ fields: fields.map(({ field }) => field), anyError: errors > 0 }),
    fields,
    assumptions: reading?.assumptions ?? [],
    doubts: reading?.doubts ?? [],
    repairs: reading?.repairs ?? [],
  };
}

export async function inspect(log: OpenedLog, { json }: { json?: boolean }): Promise<void> {
  const { engine, status } = log;
  if (!(engine instanceof LocalEngine)) throw new SluiceError('usage', INSPECT_IS_LOCAL);
  const files: Inspection[] = [];
  for (const file of status.files) files.push(await inspectFile(engine, log, file));
  if (json) return print(jsonText({ files, warnings: status.warnings }, 2));
  const { inspectionText } = await import('./inspect-text');
  await printStyled(files.map(inspectionText).join('\n\n'));
}
