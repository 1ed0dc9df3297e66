import { zoneNamed } from '../../../core/time/zone';
import { frameRows } from '../../../formats/entries';
import type { Environment, Format } from '../../../formats/format';

export const TEN = '2026-03-01T10:00:00.000Z';
export const AT = '[01/Mar/2026:10:00:00 +0000]';

export const environment: Environment = {
  zone: zoneNamed('UTC'),
  durationUnit: null,
  modified: Date.UTC(2030, 0),
};

/** Each row as one flat object, or null where it is unparsed. */
export function read(
  format: Format,
  lines: string[],
  changes: Partial<Environment> = {},
  settings = format.learn(lines),
) {
  const reader = format.reader(settings, { ...environment, ...changes });
  return Array.from(frameRows(reader, lines), (row): Record<string, unknown> | null => {
    const entry = row.orphan ? null : reader.parse(row.text);
    if (!entry) return null;
    const { extra, time, ...fields } = entry;
    return {
      ...fields,
      time: time === null ? null : new Date(time).toISOString(),
      ...Object.fromEntries(extra),
    };
  });
}

export const describeLog = (format: Format, lines: string[]) => format.describe?.(format.learn(lines));
