import { homedir } from 'node:os';
import { join } from 'node:path';

/** Where a tool that the tests install is kept, for every checkout. */
export const cachePath = (name) =>
  join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'sluice', name);
