import { useMemo, useState } from 'react';
import type { ReactElement, ReactNode } from 'react';
import { countOf } from '../../text/quantities';
import { formatBlock } from '../../text/values';
import { marked, useMarkers } from '../lines/marked';
import { foldParts, partsOf } from './block-parts';
import type { Fold, Part } from './block-parts';

interface Props {
  text: string;
  field?: string;
  plain?: boolean;
}

/** Text of any length, with JSON laid out and the lines of a stack trace told apart. A match is never folded away. */
export function TextBlock({ text, field, plain = false }: Props): ReactElement {
  const markers = useMarkers();
  const [opened, setOpened] = useState<Fold[]>([]);
  const parts = useMemo(() => partsOf(text, plain, markers), [text, plain, markers]);
  const items = useMemo(() => foldParts(parts, markers, field, opened), [parts, markers, field, opened]);
  const show = (piece: string): ReactNode => marked(formatBlock(piece), markers, field);

  function contentOf({ text, kind, pieces }: Part): ReactNode {
    if (!pieces) return show(kind === 'frame' || kind === 'library' ? text.trim() : text);
    return pieces.map((piece, place) => (
      <span key={place} className={piece.kind}>
        {show(piece.text)}
      </span>
    ));
  }

  function titleOf({ from, to, isLibrary }: Fold): string {
    if (isLibrary) return countOf(to - from, 'library frame');
    const length = parts.slice(from, to).reduce((sum, part) => sum + part.text.length, 0);
    return `Show more of ${countOf(length, 'character')}`;
  }

  return (
    <div className="text-block">
      {items.map((item) =>
        typeof item === 'number' ? (
          <div
            key={item}
            className={
              parts[item].kind === 'root' ? 'cause root' : parts.length > 1 ? parts[item].kind : 'text'
            }
          >
            {contentOf(parts[item])}
          </div>
        ) : (
          <button
            key={`fold ${item.from}`}
            className="text-button fold"
            onClick={() => setOpened([...opened, item])}
          >
            {titleOf(item)}
          </button>
        ),
      )}
    </div>
  );
}
