import { ClipboardCopy } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Cause } from '../../../core/api/insight';
import { code, findingMarkdown } from '../../../core/text/insight-markdown';
import type { Finding } from '../../../core/text/insight-markdown';
import { sharesText } from '../../../core/text/insight-text';
import { copyText } from '../../actions/lines';
import { engine } from '../../connection';
import { reportFailure } from '../../state/app-state';
import type { OpenLog } from '../../state/open-log';
import { useOpenLog } from '../../state/use-log';
import { joinClauses, readFilter } from '../../text/clauses';
import { logName } from '../../text/log-name';

const EXAMPLE_LINES = 5;

/** `example` is a further term, which picks the lines to quote from those that the filter keeps. */
type Draft = Omit<Finding, 'log' | 'lines'> & { example?: string };

export const bothFilters = (...filters: (string | undefined)[]): string =>
  joinClauses(filters.flatMap((text) => text || []));

export async function copyFinding(log: OpenLog, { example, ...draft }: Draft): Promise<void> {
  const linesOf = async (text: string): Promise<string[]> => {
    const { filter } = readFilter(text, log.state);
    return (await engine.rows(log.id, { filter, offset: 0, limit: EXAMPLE_LINES })).rows.map(
      ({ raw }) => raw,
    );
  };
  try {
    const lines = await linesOf(bothFilters(draft.filter, example));
    await copyText(findingMarkdown({ ...draft, lines, log: logName(log.paths) }), 'the finding as Markdown');
  } catch (error) {
    reportFailure(error);
  }
}

export const causeMarkdown = (cause: Cause, subject: string): string =>
  `${code(cause.field)} ${code(String(cause.value))} ${sharesText(cause, subject, code)}`;

export function CopyFinding({ draft }: { draft(): Draft }): ReactElement {
  const log = useOpenLog();
  return (
    <button className="button small" onClick={() => void copyFinding(log, draft())}>
      <ClipboardCopy />
      Copy as Markdown
    </button>
  );
}
