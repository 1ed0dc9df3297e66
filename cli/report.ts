import { tellsErrors } from '../core/api/error-signs';
import { jsonText } from '../core/text/json-text';
import { withProgress } from './opened-log';
import type { OpenedLog } from './opened-log';
import { gatherReport } from './report-figures';
import { print, printStyled } from './terminal';

export async function report(log: OpenedLog, { json }: { json?: boolean }): Promise<void> {
  const found = await withProgress(log, 'Counting', (channel) => gatherReport(log, channel));
  if (json) return print(jsonText(found, 2));
  const { reportText } = await import('./report-text');
  await printStyled(reportText(found, log.zone, tellsErrors(log.status)));
}
