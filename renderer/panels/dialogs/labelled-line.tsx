import { ChevronLeft, ChevronRight, Undo2 } from 'lucide-react';
import { useState } from 'react';
import type { ReactElement, ReactNode } from 'react';
import type { LabelledLine, Part } from '../../../core/api/parts';
import { printable } from '../../../core/text/printable';
import { IconButton } from '../../controls/buttons';
import { formatCount } from '../../text/quantities';
import { isStandard } from '../../text/relabel';
import { PartMenu } from './part-menu';
import type { PartChanges } from './part-menu';

const LONGEST_SHOWN = 48;

function shown(text: string): string {
  const flat = text.replace(/\s+/g, ' ');
  return printable(flat.length > LONGEST_SHOWN ? `${flat.slice(0, LONGEST_SHOWN)}…` : flat);
}

function labelOf({ name, unit, dateOrder }: Part): string {
  const detail = unit ?? dateOrder?.toUpperCase();
  return printable(name ?? '') + (detail ? ` · ${detail}` : '');
}

interface Props extends PartChanges {
  lines: LabelledLine[];
  /** These are the lines of an earlier reading. */
  isBehind: boolean;
  onUndo?(): void;
}

/** One of the log's first lines, with a label under each part that says what was read from it. */
export function LabelledLines({ lines, isBehind, onUndo, ...changes }: Props): ReactElement {
  // By its number, since another reading may cut the file into other rows.
  const [wanted, setWanted] = useState(0);
  const at = Math.max(0, lines.filter((each) => each.line <= wanted).length - 1);
  const line = lines[at];
  const { text, parts } = line;
  const step = (by: number): void => setWanted((lines[at + by] ?? line).line);

  const gap = (from: number, to?: number): ReactNode => (
    <span className="part-gap">{shown(text.slice(from, to))}</span>
  );

  function partButton(part: Part, index: number): ReactElement {
    const value = shown(text.slice(part.from, part.to));
    const continues = part.name === 'message' && parts[index - 1]?.name === 'message';
    const kind =
      part.name === null
        ? 'none'
        : part.name === 'message'
          ? 'message'
          : isStandard(part.name)
            ? 'field'
            : 'column';
    return (
      <button className="part" data-kind={kind} aria-label={`${value} ${labelOf(part) || 'not read'}`}>
        <code>{value}</code> <small>{continues ? '' : labelOf(part)}</small>
      </button>
    );
  }

  return (
    <section className="labelled" aria-label="Parts of a line" aria-busy={isBehind}>
      <header>
        <strong>Line {formatCount(line.line)}</strong>
        <IconButton
          icon={ChevronLeft}
          label="Previous line"
          aria-disabled={at === 0}
          onClick={() => step(-1)}
        />
        <IconButton
          icon={ChevronRight}
          label="Next line"
          aria-disabled={at === lines.length - 1}
          onClick={() => step(1)}
        />
        <span className="quiet spacer">Click a part to change how it is read</span>
        {onUndo && <IconButton icon={Undo2} label="Undo" onClick={onUndo} />}
      </header>
      <div className="parts">
        {parts.map((part, index) => (
          <span key={part.from} className="part-run">
            {gap(parts[index - 1]?.to ?? 0, part.from)}
            <PartMenu line={line} part={part} trigger={partButton(part, index)} {...changes} />
          </span>
        ))}
        {gap(parts.at(-1)?.to ?? 0)}
      </div>
    </section>
  );
}
