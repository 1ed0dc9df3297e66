import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { isRelative } from '../../../core/filter/tree';
import { printable } from '../../../core/text/printable';
import { removeClauses } from '../../actions/navigation';
import { useLog, useOpenLog } from '../../state/use-log';
import { boundsOf, timeBounds } from '../../text/clauses';
import type { TypedClause } from '../../text/clauses';
import { formatRange } from '../../text/times';

interface Chip {
  title: string;
  texts: string[];
  excludes: boolean;
}

/** One chip a clause, except that the two ends of a time range read better as one. Relative ends stay as typed. */
function chipsOf(clauses: TypedClause[], zone: string): Chip[] {
  const fixed = clauses.filter(({ filter }) => !isRelative(filter));
  const range = timeBounds(fixed);
  const isClosed = range && Number.isFinite(range.to - range.from) && range.from < range.to;
  const ends = isClosed ? fixed.filter((clause) => boundsOf(clause, 'time')) : [];
  return clauses.flatMap((clause) => {
    const { text, filter } = clause;
    if (!ends.includes(clause))
      return { title: printable(text), texts: [text], excludes: filter.kind === 'not' };
    if (!range || clause !== ends[0]) return [];
    return { title: formatRange(range, zone), texts: ends.map((end) => end.text), excludes: false };
  });
}

export function Chips(): ReactElement {
  const log = useOpenLog();
  const clauses = useLog(({ parsed }) => parsed.clauses);
  const zone = useLog((state) => state.zone);
  return (
    <ul className="chips" aria-label="Conditions">
      {chipsOf(clauses, zone).map(({ title, texts, excludes }, at) => (
        <li key={`${at} ${title}`} className={excludes ? 'chip excludes' : 'chip'}>
          <span className="clip">{title}</span>
          <button
            aria-label={`Remove ${title}`}
            title={`Remove ${title}`}
            onClick={() => removeClauses(log, texts)}
          >
            <X />
          </button>
        </li>
      ))}
    </ul>
  );
}
