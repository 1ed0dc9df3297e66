// Findings in words, for the window, the terminal and a ticket alike.
import type { Cause, Incident, Symptom } from '../api/insight';
import { printable } from './printable';
import { formatCount, formatDuration, formatShare } from './quantity-text';

export const formatRate = (perMinute: number): string =>
  perMinute >= 100 ? formatCount(perMinute) : String(Number(perMinute.toPrecision(2)));

export function symptomText({ measure, during, usual }: Symptom): string {
  if (measure === 'rate') {
    const name = during > usual ? 'Surge' : during < usual / 20 ? 'Silence' : 'Traffic down';
    return `${name}: ${formatRate(during)} entries a minute, usually ${formatRate(usual)}`;
  }
  if (measure === 'p95' || measure === 'p99') {
    const times = usual > 0 ? ` ${formatRate(during / usual)}-fold` : '';
    return `Latency up${times}: ${measure} ${formatDuration(during)}, usually ${formatDuration(usual)}`;
  }
  const name = { failures: 'Failures', '4xx': '4xx errors', slow: 'Slow entries' }[measure];
  return `${name} up: ${formatShare(during)}, usually ${formatShare(usual)}`;
}

const SPEAK_FOR_THEMSELVES = ['path', 'route', 'pattern'];

export const causeName = ({ field, value }: Cause): string =>
  printable(SPEAK_FOR_THEMSELVES.includes(field) ? String(value) : `${field} ${value}`);

export const sharesText = ({ inside, outside }: Cause, subject: string): string =>
  `is ${formatShare(inside)} of ${subject}, and ${formatShare(outside)} otherwise`;

/** Such as `slow requests`. */
export const affectedText = ({ affected }: Incident, logFields: readonly string[]): string =>
  `${affected || 'the'} ${logFields.includes('path') ? 'requests' : 'entries'}`;
