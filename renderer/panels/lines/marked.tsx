import { useMemo } from 'react';
import type { ReactNode } from 'react';
import { usePreference } from '../../state/stored';
import { useLog } from '../../state/use-log';
import { markersOf, markText } from './marking';
import type { Marker } from './marking';

export function useMarkers(): Marker[] {
  const filter = useLog(({ parsed }) => parsed.filter);
  const highlights = usePreference('highlights');
  return useMemo(() => markersOf(filter, highlights), [filter, highlights]);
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
