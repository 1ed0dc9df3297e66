import { Bookmark, Copy, ScrollText, TextSearch, UserSearch, WrapText, X } from 'lucide-react';
import { useLayoutEffect, useRef, useState } from 'react';
import type { KeyboardEvent, MouseEvent, ReactElement, ReactNode, RefObject } from 'react';
import type { Row } from '../../../core/api/queries';
import { printable } from '../../../core/text/printable';
import {
  APPLICATION_ENTRIES,
  hasApplicationEntries,
  showApplicationEntries,
} from '../../actions/application-entries';
import { CommandButton, CommandItem } from '../../actions/command-controls';
import { copyText, marksRow } from '../../actions/lines';
import { IconButton, Segments } from '../../controls/buttons';
import { focusResults } from '../../controls/focus';
import { MenuAt } from '../../controls/menu';
import { selectedBlock } from '../../controls/text-selection';
import { useSize } from '../../controls/use-size';
import { useApp } from '../../state/app-state';
import { useLog, useOpenLog } from '../../state/use-log';
import { useWholeRow } from '../../state/use-whole-row';
import { formatCount } from '../../text/quantities';
import { PaneSearch, useMarkers } from '../lines/marked';
import { TextMenuItems } from '../lines/text-menu';
import { FieldList } from './field-list';
import { TextBlock } from './text-block';

export function Details(): ReactNode {
  const selected = useLog((state) => state.selected);
  const [search, setSearch] = useState('');
  return (
    selected && (
      <PaneSearch value={search.trim()}>
        <RowDetails selected={selected} search={search} onSearch={setSearch} />
      </PaneSearch>
    )
  );
}

/** Scrolls to the first match whenever the row, the search or the pane's width changes. */
function useScrollToMatch(row: Row): RefObject<HTMLDivElement | null> {
  const body = useRef<HTMLDivElement>(null);
  const markers = useMarkers();
  const { width } = useSize(body);
  useLayoutEffect(() => {
    const markOf = (colour: string): Element | null | undefined =>
      body.current?.querySelector(`mark[data-colour=${colour}]`);
    const mark = markOf('find') ?? markOf('match');
    if (!body.current || !mark) return;
    const [pane, place] = [body.current, mark].map((element) => element.getBoundingClientRect());
    const isInSight = place.top >= pane.top && place.bottom <= pane.bottom;
    if (!isInSight) body.current.scrollTop += place.top - pane.top - pane.height / 3;
    mark.scrollIntoView({ block: 'nearest', inline: 'nearest' });
  }, [row, markers, width]);
  return body;
}

interface Props {
  selected: Row;
  search: string;
  onSearch(text: string): void;
}

function RowDetails({ selected, search, onSearch }: Props): ReactElement {
  const log = useOpenLog();
  const row = useWholeRow(selected);
  const body = useScrollToMatch(row);
  const wrap = useLog(({ view }) => view.wrap);
  const [menu, setMenu] = useState<{ x: number; y: number; selection: string } | null>(null);
  const isBookmarked = useLog(({ bookmarks }) => bookmarks.some((bookmark) => marksRow(bookmark, row)));
  const hasContext = useLog(({ parsed, view }) => parsed.filter !== null || view.sort !== null);
  const hasApplication = useApp(({ logs }) => hasApplicationEntries(logs, log, row));
  const [plain, setPlain] = useState(false);
  const isJson = /^\s*\{/.test(row.raw);

  function close(): void {
    log.set({ selected: null, cursor: null, anchor: null });
    focusResults();
  }

  function onKeyDown({ key, target }: KeyboardEvent): void {
    if (key !== 'Escape' || menu) return;
    if (search && target instanceof HTMLInputElement) onSearch('');
    else close();
  }

  function onMenu(event: MouseEvent): void {
    const selection = selectedBlock();
    if (!selection.trim()) return;
    event.preventDefault();
    setMenu({ x: event.clientX, y: event.clientY, selection });
  }

  return (
    <aside className="details" aria-label="Details" onKeyDown={onKeyDown}>
      <div className="details-head">
        <h2 className="clip">Line {formatCount(Number(row.fields.line))}</h2>
        <input
          aria-label="Search the details"
          placeholder="Search"
          spellCheck={false}
          value={search}
          onChange={({ target }) => onSearch(target.value)}
        />
        <CommandButton
          command="bookmark"
          icon={Bookmark}
          aria-pressed={isBookmarked}
          data-filled={isBookmarked}
        />
        <IconButton icon={Copy} label="Copy the line" onClick={() => void copyText(row.raw, 'the line')} />
        <IconButton icon={X} label="Close the details" onClick={close} />
      </div>
      <div ref={body} className="details-body" onContextMenu={onMenu}>
        <div className="button-row">
          {hasApplication && (
            <button className="button small" onClick={() => void showApplicationEntries(log, row)}>
              <ScrollText />
              {APPLICATION_ENTRIES}
            </button>
          )}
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
        <FieldList key={row.id} row={row} search={search.trim()} />
        <div className="details-heading">
          <h3>Raw text{row.cut && ', cut short'}</h3>
          <span className="spacer" />
          <IconButton
            icon={WrapText}
            label="Wrap the raw text"
            aria-pressed={wrap}
            onClick={() => log.arrange({ wrap: !wrap })}
          />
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
          <div
            className={wrap ? undefined : 'sideways'}
            role="group"
            aria-label="Raw text"
            tabIndex={wrap ? undefined : 0}
          >
            <TextBlock key={`raw ${row.id}`} text={row.raw} plain={plain || !isJson} />
          </div>
        )}
      </div>
      {menu && (
        <MenuAt label="Text" x={menu.x} y={menu.y} onClose={() => setMenu(null)}>
          <TextMenuItems selection={menu.selection} row={row} />
          <CommandItem command="bookmark" />
        </MenuAt>
      )}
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
