import type { FileInfo } from '../../core/api/engine';

/** `IIS W3C, UTF-8, durations in ms` */
export function describeReading(files: FileInfo[]): string {
  const distinct = (of: (file: FileInfo) => string | null): string =>
    [...new Set(files.map(of))].filter(Boolean).join(' + ');
  const units = distinct(({ durationUnit }) => durationUnit);
  const parts = [
    distinct(({ formatTitle }) => formatTitle),
    distinct(({ encoding }) => encoding.toUpperCase()),
  ];
  return [...parts, units && `durations in ${units}`].filter(Boolean).join(', ');
}
