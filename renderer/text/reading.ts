import type { FileFinding, FileInfo } from '../../core/api/engine';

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

/** A finding of the whole log. Its example is from `file`. */
export type LogFinding = FileFinding & { file: string };

/** Those with the same text in several files are counted as one, with the first example. */
export function findingsOf(files: FileInfo[], kind: 'doubts' | 'repairs'): LogFinding[] {
  const byText = new Map<string, LogFinding>();
  for (const { path, reading } of files) {
    for (const finding of reading?.[kind] ?? []) {
      const known = byText.get(finding.text);
      if (known) known.count += finding.count;
      else byText.set(finding.text, { ...finding, file: path });
    }
  }
  return [...byText.values()];
}
