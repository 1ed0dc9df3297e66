import { useEffect, useState } from 'react';
import type { Row } from '../../core/api/queries';
import { engine } from '../connection';
import { reportFailure } from './app-state';
import { useOpenLog } from './use-log';

/** The grid's rows have their long values cut, so such a row is fetched again whole, after `delay` ms. */
export function useWholeRow(row: Row, isWanted = true, delay = 0): Row {
  const log = useOpenLog();
  const [whole, setWhole] = useState<Row | null>(null);
  useEffect(() => {
    if (!row.cut || !isWanted) return;
    const timer = setTimeout(() => engine.row(log.id, row.id).then(setWhole, reportFailure), delay);
    return () => clearTimeout(timer);
  }, [log, row, isWanted, delay]);
  return row.cut && whole?.id === row.id ? whole : row;
}
