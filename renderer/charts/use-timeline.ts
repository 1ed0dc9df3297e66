import { MOST_BUCKETS } from '../../core/api/queries';
import type { Timeline } from '../../core/api/queries';
import { shownRange } from '../actions/navigation';
import { useAnswer } from '../state/use-answer';
import type { Answer } from '../state/use-answer';
import { useLog } from '../state/use-log';

const USUAL_BUCKETS = 150;

/** The range in view, at the chosen interval or, if that would be too many buckets, the finest that fits. */
export function useTimeline(
  channel: string,
  of?: string,
): Answer<Timeline> & { zone: string; step?: number } {
  const zone = useLog((state) => state.zone);
  const span = useLog((state) => state.span);
  const parsed = useLog((state) => state.parsed);
  const interval = useLog(({ view }) => view.interval);
  const range = shownRange({ span, parsed }) ?? undefined;
  const { value, failure, isBehind } = useAnswer(
    channel,
    'timeline',
    { buckets: interval ? MOST_BUCKETS : USUAL_BUCKETS, step: interval, zone, range, of },
    ['range', 'buckets', 'step'],
  );
  return { value, failure, isBehind, zone, step: value?.entries.length ? value.step : undefined };
}
