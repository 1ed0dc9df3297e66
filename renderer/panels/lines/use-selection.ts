import { useEffect, useState } from 'react';
import { isCancelled } from '../../../core/api/errors';
import type { OrderedQuery, Row } from '../../../core/api/queries';
import { engine } from '../../connection';
import { useLog, useOpenLog } from '../../state/use-log';

/** The row at the cursor is the selected one. A selected row without a cursor is looked for in the results. */
export function useSelection(query: OrderedQuery, atCursor: Row | undefined): void {
  const log = useOpenLog();
  const lost = useLog(({ selected, cursor }) => (cursor === null ? selected : null));
  const [fixedQuery] = useState(query);

  useEffect(() => {
    const { selected } = log.state;
    // A followed entry may have gained lines.
    if (atCursor && (atCursor.id !== selected?.id || atCursor.raw !== selected.raw))
      log.set({ selected: atCursor });
  }, [log, atCursor]);

  useEffect(() => {
    if (!lost) return;
    let current = true;
    engine.locate(log.id, { ...fixedQuery, target: { id: lost.id }, channel: 'selection' }).then(
      (cursor) => current && log.set(cursor === null ? { selected: null } : { cursor, anchor: cursor }),
      (error) => current && !isCancelled(error) && log.set({ selected: null }),
    );
    return () => void (current = false);
  }, [log, fixedQuery, lost]);
}
