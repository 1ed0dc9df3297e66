import type { ReactElement, ReactNode } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { setPreference, usePreference } from '../state/stored';
import { Boundary } from './boundary';

const PANES = {
  charts: { side: 'top', leastPixels: 140, usualPercent: 25 },
  facets: { side: 'left', leastPixels: 196, usualPercent: 16.5 },
  details: { side: 'right', leastPixels: 250, usualPercent: 33 },
  'details below': { side: 'bottom', leastPixels: 120, usualPercent: 34 },
  days: { side: 'right', leastPixels: 220, usualPercent: 27 },
} as const;

type PaneName = keyof typeof PANES;

const setSize = (name: PaneName, size: (old?: number) => number): void =>
  setPreference('panes', (panes) => ({ ...panes, [name]: size(panes[name]) }));

export const togglePane = (name: PaneName): void =>
  setSize(name, (old) => (old === 0 ? PANES[name].usualPercent : 0));

interface Props {
  name: PaneName;
  /** Without it, the children have all the room. */
  pane: ReactNode;
  children: ReactNode;
}

/** A resizable pane, whose size is remembered, beside whatever takes the rest. */
export function Split({ name: usualName, pane, children }: Props): ReactElement {
  // In the reading layout, lines keep the whole width.
  const name = usePreference('readingLayout') && usualName === 'details' ? 'details below' : usualName;
  const { side, leastPixels, usualPercent } = PANES[name];
  const size = usePreference('panes')[name] ?? usualPercent;
  const shown = Boolean(pane) && size > 0;

  const isFirst = side === 'top' || side === 'left';

  const edge = shown && <Separator className="pane-edge" aria-label={`Resize the ${usualName}`} />;
  const panel = shown && (
    <Panel key={name} id={name} className="pane" defaultSize={`${size}%`} minSize={leastPixels} maxSize="70%">
      <Boundary>{pane}</Boundary>
    </Panel>
  );

  return (
    <Group
      className="split"
      orientation={side === 'top' || side === 'bottom' ? 'vertical' : 'horizontal'}
      resizeTargetMinimumSize={{ fine: 5, coarse: 20 }}
      onLayoutChanged={(layout, { isUserInteraction }) =>
        isUserInteraction && layout[name] && setSize(name, () => layout[name])
      }
    >
      {isFirst && panel}
      {isFirst && edge}
      <Panel id={`beside-${usualName}`} className="pane" minSize="25%">
        {children}
      </Panel>
      {!isFirst && edge}
      {!isFirst && panel}
    </Group>
  );
}
