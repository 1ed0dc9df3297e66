import type { SparkTarget } from './spark';

/** Which log is meant. */
export interface LogSource {
  paths: string[];
  spark?: SparkTarget;
}

/**
 * A log is stored under its paths and, before them, the address of its cluster if it has one. Local paths are
 * absolute, so none is taken for an address. The token is left out.
 */
export const storedPaths = ({ paths, spark }: LogSource): string[] =>
  spark ? [spark.address, ...paths] : paths;

export const sourceOf = (stored: string[]): LogSource =>
  stored.length > 1 && stored[0].startsWith('sc://')
    ? { paths: stored.slice(1), spark: { address: stored[0] } }
    : { paths: stored };

/** `host:port` */
export const clusterName = ({ address }: SparkTarget): string => address.split('/')[2];
