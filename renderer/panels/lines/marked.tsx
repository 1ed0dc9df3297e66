import { createContext, useContext, useMemo } from 'react';
import type { ReactNode } from 'react';
import { soughtBy } from '../../state/find-state';
import { usePreference } from '../../state/stored';
import { useLog } from '../../state/use-log';
import { markersOf, markText } from './marking';
import type { Marker } from './marking';

/** A search within one pane, which takes the place of Find there. */
export const PaneSearch = createContext('');

export function useMarkers(): Marker[] {
  const filter = useLog(({ parsed, detour }) => parsed.filter ?? detour?.marked ?? null);
  const search = useLog(({ search, isFinding }) => (isFinding ? search : null));
  const highlights = usePreference('highlights');
  const text = useContext(PaneSearch);
  return useMemo(() => {
    const sought = text ? soughtBy({ text, isRegex: false }) : search && soughtBy(search);
    return markersOf(filter, highlights, sought);
  }, [filter, highlights, search, text]);
}

export function marked(text: string, markers: Marker[], field?: string): ReactNode {
  if (markers.length === 0) return text;
  return markText(text, markers, field).map((piece, at) =>
    piece.colour ? (
      <mark key={at} data-colour={piece.colour}>
        {piece.text}
      </mark>
    ) : (
      piece.text
    ),
  );
}
