// The one place where the window meets its host. Another transport has only to supply another `Bridge`.
import { ENGINE_METHODS } from '../core/api/engine';
import type { Engine, LogId } from '../core/api/engine';
import { fromOutcome } from '../core/api/errors';
import type { Query } from '../core/api/queries';
import { SHELL_METHODS } from '../core/api/shell';
import type { Bridge, HostShell, Shell } from '../core/api/shell';
import { browserBridge } from './browser/bridge';

const desktop = (window as { sluice?: Bridge<File> }).sluice;
const bridge = desktop ?? browserBridge();

/** A browser never tells a page where a dropped file lies, and the engine may be on another machine. */
export const takesDrops = desktop !== undefined;
/** A browser downloads only single files. */
export const savesFolders = desktop !== undefined;

/** A browser opens what its server was given, and may not read the desktop's logs. */
export const keepsTabs = desktop !== undefined;

/** A browser gets only the cluster that its server was given. */
export const choosesCluster = desktop !== undefined;

/** Each is told of every call about its log. */
export const callWatchers = new Map<LogId, (call: Promise<unknown>, channel?: string) => void>();

function remote<Methods>(names: readonly (keyof Methods)[]): Methods {
  const call = async (name: keyof Methods, args: unknown[]): Promise<unknown> => {
    // JSON would turn an argument that was left out into null.
    while (args.length > 0 && args.at(-1) === undefined) args.pop();
    return fromOutcome(JSON.parse(await bridge.call(JSON.stringify([name, ...args]))));
  };
  const watched = (name: keyof Methods, args: unknown[]): Promise<unknown> => {
    const answer = call(name, args);
    callWatchers.get(args[0] as LogId)?.(answer, (args[1] as Query | undefined)?.channel);
    return answer;
  };
  return Object.fromEntries(
    names.map((name) => [name, (...args: unknown[]) => watched(name, args)]),
  ) as Methods;
}

export const engine = remote<Engine>(ENGINE_METHODS);

export const shell: Shell<File> = {
  ...remote<HostShell>(SHELL_METHODS),
  listen: (listener) => bridge.listen((event) => listener(JSON.parse(event))),
  pathOf: (file) => bridge.pathOf(file),
  copyText: (text) => bridge.copyText(text),
  setTitle: (title) => void (document.title = title),
};
