import { Bookmark, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { goToBookmark } from '../../actions/lines';
import { IconButton } from '../../controls/buttons';
import { useLog, useOpenLog } from '../../state/use-log';
import { formatCount } from '../../text/quantities';
import { formatTime } from '../../text/times';
import { baseName, formatValue } from '../../text/values';

export function Bookmarks(): ReactNode {
  const log = useOpenLog();
  const bookmarks = useLog((state) => state.bookmarks);
  const zone = useLog((state) => state.zone);
  if (bookmarks.length === 0) return null;
  return (
    <section className="facet" aria-label="Bookmarks">
      <div className="facet-head">
        <h2>Bookmarks</h2>
      </div>
      <ul>
        {bookmarks.map((bookmark) => {
          const { file, line, text, note, time, summary } = bookmark;
          const start = formatValue('raw', text, 'UTC');
          return (
            <li key={`${file} ${line}`} className="facet-row">
              <button
                className="facet-value bookmark"
                title={`${baseName(file)}\n${start}`}
                onClick={() => void goToBookmark(log, bookmark)}
              >
                <Bookmark className="bookmark-sign" />
                <span className="clip note">{note || formatValue('raw', summary || text, zone)}</span>
                <small className="clip quiet">
                  {time !== undefined && `${formatTime(time, zone).slice(5, 19)} · `}line {formatCount(line)}
                </small>
              </button>
              <IconButton
                icon={X}
                label={`Remove the bookmark at line ${line}`}
                onClick={() => log.set({ bookmarks: bookmarks.filter((other) => other !== bookmark) })}
              />
            </li>
          );
        })}
      </ul>
    </section>
  );
}
