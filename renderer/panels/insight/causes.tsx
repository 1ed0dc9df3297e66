import type { MouseEvent, ReactElement } from 'react';
import type { Cause } from '../../../core/api/insight';
import { printable } from '../../../core/text/printable';
import { formatShare } from '../../text/quantities';
import { fieldTitle, formatValue } from '../../text/values';

/** Two figures as bars, one over the other. Shares run from 0 to 1. */
export function BarPair({ bars }: { bars: [share: number, text: string, isLoud: boolean][] }): ReactElement {
  return (
    <span className="bar-pair">
      {bars.map(([share, text, isLoud], at) => (
        <span key={at} data-loud={isLoud}>
          <i>
            <i style={{ width: `${100 * share}%` }} />
          </i>
          <span>{text}</span>
        </span>
      ))}
    </span>
  );
}

const NOT_STANDARD: Record<string, string | undefined> = {
  network: 'Network',
  pattern: 'Pattern',
  exception: 'Exception',
  address: 'Address',
};

export function Causes({
  causes,
  subject,
  onPick,
}: {
  causes: Cause[];
  subject: string;
  onPick(cause: Cause, click: MouseEvent): void;
}): ReactElement {
  return (
    <ul aria-label="Causes">
      {causes.map((cause) => (
        <li key={cause.term}>
          <button
            className="finding-row"
            title="Click to keep, Alt-click to exclude"
            onClick={(click) => onPick(cause, click)}
          >
            <span className="finding-field clip quiet">
              {NOT_STANDARD[cause.field] ?? fieldTitle(cause.field)}
            </span>
            <code className="clip">{formatValue(cause.field, cause.value, 'UTC')}</code>
            {cause.among && (
              <span className="finding-among clip quiet">of entries {printable(cause.among)}</span>
            )}
            <BarPair
              bars={[
                [cause.inside, `${formatShare(cause.inside)} ${subject}`, true],
                [cause.outside, `${formatShare(cause.outside)} otherwise`, false],
              ]}
            />
          </button>
        </li>
      ))}
    </ul>
  );
}
