// How a log is named on screen. Each function takes the log's stored paths.
import { clusterName, sourceOf } from '../../core/api/log-source';
import { printable } from '../../core/text/printable';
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
