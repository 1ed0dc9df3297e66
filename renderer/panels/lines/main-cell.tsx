// The widest cell of a line. It also shows a match that would be out of sight, and opens the entry's further lines.
import { ChevronDown, ChevronRight } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import type { Row } from '../../../core/api/queries';
import { RAW } from '../../../core/filter/tree';
import { printable } from '../../../core/text/printable';
import { useWholeRow } from '../../state/use-whole-row';
import { countOf } from '../../text/quantities';
import { formatBlock, formatValue } from '../../text/values';
import { excerptOf, hiddenMatch } from './excerpt';
import type { HiddenMatch, Sight } from './excerpt';
import { marked } from './marked';
import { searchesAmong } from './marking';
import type { Marker } from './marking';

/** Which rows show their further lines in place. */
export interface Traces {
  open: ReadonlySet<number>;
  toggle(id: number): void;
}

interface Props {
  row: Row;
  /** How many characters fit. */
  room: number;
  markers: Marker[];
  traces: Traces;
}

/** The message after its first line, and any other value of several lines, such as a JSON log's stack trace. */
export function furtherLines({ fields: { message, ...others } }: Row): string {
  const text = String(message ?? '');
  const rest = text.includes('\n') ? [text.slice(text.indexOf('\n') + 1)] : [];
  const blocks = Object.values(others).filter(
    (value) => typeof value === 'string' && value.trim().includes('\n'),
  );
  return [...rest, ...blocks].join('\n').trimEnd();
}

const textFieldsOf = ({ fields }: Row): string[] =>
  Object.keys(fields).filter((name) => name !== 'file' && name !== 'parse');

/** Rows that only pass by in a scroll are not fetched. */
const FETCH_DELAY = 120;

function useHiddenMatch(
  row: Row,
  markers: Marker[],
  sights: () => Sight[],
  fields: () => string[],
): HiddenMatch | null {
  const isSearching = searchesAmong(markers).length > 0;
  const found = isSearching ? hiddenMatch(row, sights(), markers, fields()) : null;
  const whole = useWholeRow(row, found === undefined, FETCH_DELAY);
  return (
    found ?? (found === undefined && whole !== row ? hiddenMatch(whole, [], markers, fields()) : null) ?? null
  );
}

function Excerpt({
  match,
  room,
  markers,
  label = '',
}: {
  match: HiddenMatch;
  room: number;
  markers: Marker[];
  label?: string;
}): ReactElement {
  const text = formatValue(RAW, excerptOf(match, room - label.length), 'UTC');
  return (
    <span className="excerpt clip">
      {label && <small>{label}</small>}
      {marked(text, markers, match.field)}
    </span>
  );
}

function TraceButton({ id, lines, traces }: { id: number; lines: number; traces: Traces }): ReactElement {
  const isOpen = traces.open.has(id);
  return (
    <button
      className="badge trace-button"
      tabIndex={-1}
      aria-expanded={isOpen}
      aria-label={lines ? countOf(lines, 'more line') : 'The rest'}
      title={`${isOpen ? 'Close' : 'Open'} the rest of this entry (Enter)`}
      onMouseDown={(event) => event.preventDefault()}
      onClick={() => traces.toggle(id)}
    >
      {isOpen ? <ChevronDown /> : <ChevronRight />}
      {lines ? `+${lines}` : 'more'}
    </button>
  );
}

const BUTTON_ROOM = 8;
/** With less room than this, an excerpt takes all of it. */
const LEAST_SHARED_ROOM = 48;
const HEAD_SHARE = 0.38;
const MAX_LABEL = 16;

interface MainProps extends Props {
  field: string;
  /** What the cell shows of any value but a message. */
  value: ReactNode;
  zone: string;
  /** Whether the path has a column of its own. */
  showsPath?: boolean;
  beside(row: Row): Sight[];
}

export function MainCell({
  row,
  field,
  value,
  zone,
  showsPath,
  beside,
  room: wholeRoom,
  markers,
  traces,
}: MainProps): ReactNode {
  // In a log of mixed formats, a request may have no message, and another entry no path.
  const standIn = field !== 'message' ? 'message' : showsPath ? field : 'path';
  const shown = row.fields[field] == null ? standIn : field;
  const firstLine = String(row.fields.message ?? '')
    .split('\n', 1)[0]
    .trimEnd();
  const text = formatValue(shown, shown === 'message' ? firstLine : row.fields[field], zone);
  const further = furtherLines(row);
  const room = wholeRoom - (further ? BUTTON_ROOM : 0);
  const opened = traces.open.has(row.id) ? [{ field: 'message', text: further, room: Infinity }] : [];
  const match = useHiddenMatch(
    row,
    markers,
    () => [{ field: shown, text, room }, ...beside(row), ...opened],
    () => [shown, ...textFieldsOf(row)],
  );

  const head = shown === 'message' || shown !== field ? marked(text, markers, shown) : value;
  if (!match && !further) return head;
  const headRoom = room < LEAST_SHARED_ROOM ? 0 : Math.min(text.length + 1, Math.floor(room * HEAD_SHARE));
  const isOwn = match?.field === shown || match?.field === RAW || room < LEAST_SHARED_ROOM / 2;
  return (
    <span className="with-badge">
      {(!match || headRoom > 0) && (
        <span className="clip" data-fixed={Boolean(match)}>
          {match ? `${text.slice(0, headRoom - 1)}${text.length < headRoom ? '' : '…'}` : head}
        </span>
      )}
      {match && (
        <Excerpt
          match={match}
          room={room - headRoom - 2}
          markers={markers}
          label={isOwn ? '' : `${printable(match.field).slice(-MAX_LABEL)} `}
        />
      )}
      {further && <TraceButton id={row.id} lines={further.split('\n').length} traces={traces} />}
    </span>
  );
}

const MAX_WRAPPED = { lines: 14, characters: 1500 };
/** Laying out more on one line would slow a scroll. */
export const MAX_UNWRAPPED = 4000;
const PINNED_ROOM = 44;

/** The start of an entry's text that the raw view shows until the entry is opened. */
export function rawHead(raw: string, wrap: boolean): string {
  const { lines, characters } = wrap ? MAX_WRAPPED : { lines: 1, characters: MAX_UNWRAPPED };
  return raw.slice(0, characters).split('\n', lines).join('\n');
}

export function RawCell({ row, wrap, room, markers, traces }: Props & { wrap: boolean }): ReactElement {
  const head = rawHead(row.raw, wrap);
  const rest = row.raw.slice(head.length);
  const text = wrap ? formatBlock(head) : printable(head.trimEnd().replaceAll('\t', ' '));
  const sights = (): Sight[] => [
    { field: RAW, text, room: wrap ? Infinity : room - (rest ? BUTTON_ROOM : 0) },
    { field: RAW, text: traces.open.has(row.id) ? rest : '', room: Infinity },
  ];
  const match = useHiddenMatch(row, markers, sights, () => [RAW, ...textFieldsOf(row)]);
  return (
    <span className="raw-text">
      <span>{marked(text, markers)}</span>
      {(match || rest) && (
        <span className="with-badge">
          {match && (
            <Excerpt match={match} room={Math.min(room - BUTTON_ROOM, PINNED_ROOM)} markers={markers} />
          )}
          {rest && <TraceButton id={row.id} lines={rest.split('\n').length - 1} traces={traces} />}
        </span>
      )}
    </span>
  );
}
