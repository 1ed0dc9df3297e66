import { useEffect, useRef } from 'react';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { create } from 'zustand';
import { followDrag } from '../controls/drag';
import type { ChartModel } from './chart-model';
import { MARGIN } from './plot';

/** The bucket under the pointer, and the other end of a drag. Charts with the same axis show it together. */
const useCursor = create<{ axis: string | null; at: number; anchor: number }>(() => ({
  axis: null,
  at: 0,
  anchor: 0,
}));

const hide = (): void => useCursor.setState({ axis: null });

export function ChartCursor({
  model,
  axis,
  title,
}: {
  model: ChartModel;
  axis: string;
  title: string;
}): ReactElement {
  const cursor = useCursor();
  const dragging = useRef(false);
  const area = useRef<HTMLDivElement>(null);
  useEffect(() => hide, []);

  const within = (bucket: number): number => Math.max(0, Math.min(model.buckets - 1, bucket));
  const shown = cursor.axis === axis;
  const first = within(Math.min(cursor.at, cursor.anchor));
  const last = within(Math.max(cursor.at, cursor.anchor));

  function bucketAt({ clientX }: { clientX: number }): number {
    const box = area.current?.getBoundingClientRect();
    return box ? within(Math.floor(((clientX - box.left) / box.width) * model.buckets)) : 0;
  }

  function onPointerDown(press: PointerEvent): void {
    const anchor = bucketAt(press);
    dragging.current = press.button === 0;
    followDrag(
      press,
      (move) => useCursor.setState({ axis, anchor, at: bucketAt(move) }),
      (release) => {
        dragging.current = false;
        const at = bucketAt(release);
        hide();
        if (release.type === 'pointerup' && area.current)
          model.select(Math.min(anchor, at), Math.max(anchor, at));
      },
    );
  }

  function onKeyDown(event: KeyboardEvent): void {
    const steps: Record<string, number | undefined> = {
      ArrowLeft: -1,
      ArrowRight: 1,
      PageUp: -10,
      PageDown: 10,
      Home: -Infinity,
      End: Infinity,
    };
    const step = event.altKey ? undefined : steps[event.key];
    if (step !== undefined) {
      const at = within((shown ? cursor.at : -1) + step);
      useCursor.setState({ axis, at, anchor: event.shiftKey && shown ? cursor.anchor : at });
    } else if (event.key === 'Enter' && shown) model.select(first, last);
    else if (event.key === 'Escape') hide();
    else return;
    event.preventDefault();
  }

  const percent = (buckets: number): string => `${(100 * buckets) / model.buckets}%`;
  const side =
    first + last > model.buckets ? { right: percent(model.buckets - first) } : { left: percent(last + 1) };

  return (
    <div
      ref={area}
      className="chart-area"
      style={MARGIN}
      role="slider"
      tabIndex={0}
      aria-label={`${title}. Arrows move, Shift extends, Enter narrows the filter`}
      aria-valuemin={0}
      aria-valuemax={model.buckets - 1}
      aria-valuenow={shown ? within(cursor.at) : 0}
      aria-valuetext={shown ? model.describe(first, last) : undefined}
      onPointerMove={(move) =>
        dragging.current ||
        move.buttons ||
        useCursor.setState({ axis, at: bucketAt(move), anchor: bucketAt(move) })
      }
      onPointerLeave={() => dragging.current || hide()}
      onBlur={hide}
      onPointerDown={onPointerDown}
      onKeyDown={onKeyDown}
    >
      {shown && (
        <>
          <div
            className="chart-band"
            data-range={last > first}
            style={{ left: percent(first), width: percent(last - first + 1) }}
          />
          <div className="popup chart-values" style={side}>
            <strong>{model.describe(first, last)}</strong>
            {first === last && <Values model={model} bucket={first} />}
          </div>
        </>
      )}
    </div>
  );
}

function Values({ model, bucket }: { model: ChartModel; bucket: number }): ReactElement[] {
  const series = model.shape === 'bars' ? [...model.series].reverse() : model.series;
  return series.map(({ title, colour, values: { [bucket]: value } }) => (
    <div key={title}>
      <i className="swatch" style={{ background: `var(--chart-${colour})` }} />
      {title}
      <b>{value === null ? '–' : model.format(value)}</b>
    </div>
  ));
}
