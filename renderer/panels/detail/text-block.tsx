import { useMemo, useState } from 'react';
import type { ReactElement, ReactNode } from 'react';
import { countOf } from '../../text/quantities';
import { formatBlock } from '../../text/values';
import { marked, useMarkers } from '../lines/marked';
import { prettyJson } from './pretty-json';
import { kindOfLine } from './stack-trace';

/** So much is laid out at a time, which keeps a megabyte of text from stalling the window. */
const CHUNK = { lines: 200, characters: 12_000 };
const MAX_JSON_LENGTH = 200_000;

/** Text of any length, with JSON laid out and the lines of a stack trace told apart. */
export function TextBlock({
  text,
  field,
  plain,
}: {
  text: string;
  field?: string;
  plain?: boolean;
}): ReactElement {
  const markers = useMarkers();
  const [chunks, setChunks] = useState(1);
  const json = useMemo(
    () => (plain || text.length > MAX_JSON_LENGTH ? null : prettyJson(text)),
    [text, plain],
  );
  const [maxLines, maxCharacters] = [chunks * CHUNK.lines, chunks * CHUNK.characters];
  const show = (part: string): ReactNode => marked(formatBlock(part), markers, field);

  const lines = json ? [] : text.slice(0, maxCharacters).split(/\r?\n/, maxLines);
  const hasMore = json
    ? json.length > maxLines
    : text.length > maxCharacters || text.split('\n').length > maxLines;
  return (
    <div className="text-block">
      {json?.slice(0, maxLines).map((pieces, at) => (
        <div key={at} className="json">
          {pieces.map((piece, place) => (
            <span key={place} className={piece.kind}>
              {show(piece.text)}
            </span>
          ))}
        </div>
      ))}
      {lines.map((line, at) => {
        const kind = plain || lines.length === 1 ? 'text' : kindOfLine(line);
        const isFrame = kind === 'frame' || kind === 'library';
        return (
          <div key={at} className={kind} title={isFrame ? formatBlock(line.trim()) : undefined}>
            {isFrame ? <bdi>{show(line.trim())}</bdi> : show(line)}
          </div>
        );
      })}
      {hasMore && (
        <button className="text-button link" onClick={() => setChunks(chunks + 1)}>
          Show more of {countOf(text.length, 'character')}
        </button>
      )}
    </div>
  );
}
