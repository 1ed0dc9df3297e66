import { Bookmark, Copy, TextSearch, UserSearch, X } from 'lucide-react';
import { useEffect, useState } from 'react';
import type { ReactElement, ReactNode } from 'react';
import type { Row } from '../../../core/api/queries';
import { printable } from '../../../core/text/printable';
import { CommandButton } from '../../actions/command-controls';
import { copyText, marksRow } from '../../actions/lines';
import { engine } from '../../connection';
import { IconButton, Segments } from '../../controls/buttons';
import { focusResults } from '../../controls/focus';
import { useLog, useOpenLog } from '../../state/use-log';
import { formatCount } from '../../text/quantities';
import { FieldList } from './field-list';
import { TextBlock } from './text-block';

/** The grid's rows have their long values cut, so such a row is fetched again whole. */
function useWholeRow(row: Row | null): Row | null {
  const log = useOpenLog();
  const [whole, setWhole] = useState<Row | null>(null);
  useEffect(() => {
    if (row?.cut) void engine.row(log.id, row.id).then(setWhole);
  }, [log, row]);
  return whole?.id === row?.id ? whole : row;
}

export function Details(): ReactNode {
  const log = useOpenLog();
  const row = useWholeRow(useLog(({ selected }) => selected));
  const isBookmarked = useLog(({ bookmarks }) =>
    bookmarks.some((bookmark) => row && marksRow(bookmark, row)),
  );
  const hasContext = useLog(({ parsed, view }) => parsed.filter !== null || view.sort !== null);
  const [plain, setPlain] = useState(false);
  if (!row) return null;
  const isJson = /^\s*\{/.test(row.raw);

  function close(): void {
    log.set({ selected: null, cursor: null, anchor: null });
    focusResults();
  }

  return (
    <aside className="details" aria-label="Details" onKeyDown={({ key }) => key === 'Escape' && close()}>
      <div className="details-head">
        <h2 className="clip">Line {formatCount(Number(row.fields.line))}</h2>
        <CommandButton
          command="bookmark"
          icon={Bookmark}
          aria-pressed={isBookmarked}
          data-filled={isBookmarked}
        />
        <IconButton icon={Copy} label="Copy the line" onClick={() => void copyText(row.raw, 'the line')} />
        <IconButton icon={X} label="Close the details" onClick={close} />
      </div>
      <div className="details-body">
        <div className="button-row">
          {hasContext && (
            <CommandButton command="showInContext" icon={TextSearch} className="button small">
              Show in context
            </CommandButton>
          )}
          {row.fields.client != null && (
            <CommandButton command="showClient" icon={UserSearch} className="button small">
              This client's requests
            </CommandButton>
          )}
        </div>
        {isBookmarked && <Note row={row} />}
        <FieldList key={row.id} row={row} />
        <div className="details-heading">
          <h3>Raw text{row.cut && ', cut short'}</h3>
          {isJson && (
            <Segments
              label="Show JSON"
              choices={[
                [false, 'Pretty'],
                [true, 'As written'],
              ]}
              value={plain}
              onChange={setPlain}
            />
          )}
        </div>
        {row.lost ? (
          <p className="warn">{printable(row.lost)}</p>
        ) : (
          <TextBlock key={`raw ${row.id}`} text={row.raw} plain={plain || !isJson} />
        )}
      </div>
    </aside>
  );
}

function Note({ row }: { row: Row }): ReactElement {
  const log = useOpenLog();
  const bookmarks = useLog((state) => state.bookmarks);
  const write = (note: string): void =>
    log.set({
      bookmarks: bookmarks.map((bookmark) => (marksRow(bookmark, row) ? { ...bookmark, note } : bookmark)),
    });
  return (
    <textarea
      aria-label="Note"
      placeholder="Add a note to this bookmark"
      rows={2}
      value={bookmarks.find((bookmark) => marksRow(bookmark, row))?.note ?? ''}
      onChange={({ target }) => write(target.value)}
    />
  );
}
