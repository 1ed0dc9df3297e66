import { resolve } from 'node:path';
import * as z from 'zod';
import type { Launch } from '../core/api/shell';
import { isFormatName } from '../host/grants';
import { readOptionsSchema, sparkTargetSchema } from '../host/state-schema';

const LAUNCH = '--launch=';
const settingsSchema = z
  .object({ options: readOptionsSchema, filter: z.string(), zone: z.string(), spark: sparkTargetSchema })
  .partial();

/**
 * Reads `[--launch=JSON] [--] PATH...`, ignoring Chromium's switches. Local paths are made absolute, since a
 * running instance that takes them over has another working folder. `startsWithAppPath`: Electron was given the app's
 * folder as its first argument. `token` is for the cluster that the JSON names, if any.
 */
export function parseLaunch(
  args: readonly string[],
  folder: string,
  startsWithAppPath: boolean,
  token?: string,
): Launch {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  const leading = args.slice(0, end);
  const bare = leading.filter((arg) => arg === '-' || !arg.startsWith('-')).slice(startsWithAppPath ? 1 : 0);
  const json = leading.find((arg) => arg.startsWith(LAUNCH))?.slice(LAUNCH.length) ?? '{}';
  const { options = {}, ...view } = settingsSchema.parse(JSON.parse(json));
  if (options.parser) options.parser = resolve(folder, options.parser);
  if (options.format && !isFormatName(options.format)) options.format = resolve(folder, options.format);
  if (view.spark && token) view.spark.token ??= token.trim();
  const paths = [...bare, ...args.slice(end + 1)].map((path) =>
    path === '-' || view.spark ? path : resolve(folder, path),
  );
  return { paths, options, ...view };
}
