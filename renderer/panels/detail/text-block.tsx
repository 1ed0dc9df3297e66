import { useMemo, useState } from 'react';
import type { ReactElement, ReactNode } from 'react';
import { countOf } from '../../text/quantities';
import { formatBlock } from '../../text/values';
import { marked, useMarkers } from '../lines/marked';
import { prettyJson } from './pretty-json';
import { kindOfLine } from './stack-trace';

/** So much is laid out at a time, which keeps a megabyte of text from stalling the window. */
const PORTION = { lines: 200, characters: 12_000 };
const LONGEST_JSON = 200_000;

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
  const [portions, setPortions] = useState(1);
  const json = useMemo(() => (plain || text.length > LONGEST_JSON ? null : prettyJson(text)), [text, plain]);
  const [mostLines, mostCharacters] = [portions * PORTION.lines, portions * PORTION.characters];
  const show = (part: string): ReactNode => marked(formatBlock(part), markers, field);

  const lines = json ? [] : text.slice(0, mostCharacters).split(/\r?\n/, mostLines);
  const hasMore = json
    ? json.length > mostLines
    : text.length > mostCharacters || text.split('\n').length > mostLines;
  return (
    <div className="text-block">
      {json?.slice(0, mostLines).map((pieces, at) => (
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
        <button className="text-button link" onClick={() => setPortions(portions + 1)}>
          Show more of {countOf(text.length, 'character')}
        </button>
      )}
    </div>
  );
}
