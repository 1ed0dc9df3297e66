// How a log is named on screen. Each function takes the log's stored paths.
import { clusterName, sourceOf } from '../../core/api/log-source';
import { printable } from '../../core/text/printable';
import { shortNames } from './short-names';
import { baseName } from './values';

/** A glob says little without the folder that it starts in. */
const globName = (path: string): string =>
  printable(/[^/*?[{]*\/[^/]*[*?[{].*/.exec(path)?.[0] ?? baseName(path));

export function logName(stored: string[]): string {
  const { paths, spark } = sourceOf(stored);
  return (spark ? globName : baseName)(paths[0]) + (paths.length > 1 ? ` +${paths.length - 1}` : '');
}

export function logTitle(stored: string[]): string {
  const { spark } = sourceOf(stored);
  return logName(stored) + (spark ? ` on ${printable(clusterName(spark))}` : '');
}

export function logLocation(stored: string[]): string {
  const { paths, spark } = sourceOf(stored);
  return spark ? `Spark at ${clusterName(spark)}` : paths[0].replace(/[\\/][^\\/]*$/, '');
}

/** Logs of the same name are told apart by their folders. */
export function tabTitles(logs: string[][]): string[] {
  const titles = logs.map(logTitle);
  return logs.map((stored, at) => {
    const { paths, spark } = sourceOf(stored);
    const alike = logs.filter((_, other) => titles[other] === titles[at]);
    if (spark || alike.length === 1) return titles[at];
    const name = shortNames(alike.map(([first]) => first)).get(paths[0]) ?? '';
    return titles[at].replace(baseName(paths[0]), () => name);
  });
}
