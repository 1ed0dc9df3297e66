import { memo, useRef } from 'react';
import type { PointerEvent, ReactElement } from 'react';
import { followDrag } from '../controls/drag';
import { useSize } from '../controls/use-size';
import { lastTop, thumbOf, topAtThumb } from './scroll';
import type { Extent } from './scroll';

interface Props {
  controls: string;
  top: number;
  extent: Extent;
  /** The number of errors in each equal stretch of the rows. */
  marks?: number[];
  /** The same for what Find has found. */
  findMarks?: number[];
  onScroll(top: number): void;
}

export function Scrollbar({ controls, top, extent, marks, findMarks, onScroll }: Props): ReactElement {
  const track = useRef<HTMLDivElement>(null);
  const { height } = useSize(track);
  const thumb = thumbOf(top, extent, height);
  const scrolls = lastTop(extent) > 0;
  const marksAll = marks?.reduce((sum, count) => sum + count, 0) === extent.total;

  function onPointerDown(press: PointerEvent): void {
    const trackTop = press.currentTarget.getBoundingClientRect().top;
    const within = press.clientY - trackTop - thumb.start;
    const onThumb = within >= 0 && within <= thumb.length;
    const grip = onThumb ? within : thumb.length / 2;
    const moveTo = ({ clientY }: { clientY: number }): void =>
      onScroll(topAtThumb(clientY - trackTop - grip, extent, height));
    // A press on the track goes straight to the rows that the marks there stand for.
    if (!onThumb) onScroll(Math.round(((press.clientY - trackTop) / height) * extent.total - extent.fit / 2));
    press.preventDefault();
    followDrag(press, moveTo);
  }

  return (
    <div
      ref={track}
      className="scrollbar"
      role="scrollbar"
      aria-label="Rows"
      aria-controls={controls}
      aria-valuemin={0}
      aria-valuemax={Math.ceil(lastTop(extent))}
      aria-valuenow={Math.ceil(top)}
      onPointerDown={onPointerDown}
    >
      {scrolls && marks && !marksAll && <Marks marks={marks} />}
      {findMarks && <FindMarks marks={findMarks} share={Math.min(1, extent.total / extent.fit)} />}
      {scrolls && (
        <div className="thumb" style={{ transform: `translateY(${thumb.start}px)`, height: thumb.length }} />
      )}
    </div>
  );
}

/** Most logs have some errors everywhere, so a mark stands out only as far as its stretch is worse than usual. */
const Marks = memo(function Marks({ marks }: { marks: number[] }) {
  const usual = [...marks].sort((a, b) => a - b)[marks.length >> 1];
  const worstExcess = Math.max(Math.max(...marks) - usual, 2 * usual);
  const lengthOf = (count: number): number =>
    1 + 9 * Math.sqrt(Math.max(0, count - 1.25 * usual) / worstExcess);
  const outline = marks.map((count, at) =>
    count > 0 ? `M10 ${at}v1h${-lengthOf(count).toFixed(1)}v-1z` : '',
  );
  return (
    <svg className="error-marks" viewBox={`0 0 10 ${marks.length}`} preserveAspectRatio="none" aria-hidden>
      <path d={outline.join('')} />
    </svg>
  );
});

/** `share` is how much of the track the rows take up. */
const FindMarks = memo(function FindMarks({ marks, share }: { marks: number[]; share: number }) {
  const outline = marks.map((count, at) => (count > 0 ? `M0 ${(at + 0.5) * share}h1` : ''));
  return (
    <svg className="find-marks" viewBox={`0 0 1 ${marks.length}`} preserveAspectRatio="none" aria-hidden>
      <path d={outline.join('')} />
    </svg>
  );
});
