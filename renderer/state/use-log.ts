import { createContext, useContext, useMemo } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { shortNames } from '../text/short-names';
import { shownColumns } from './default-fields';
import type { LogState, OpenLog } from './open-log';

export const LogContext = createContext<OpenLog | null>(null);

export function useOpenLog(): OpenLog {
  const log = useContext(LogContext);
  if (!log) throw new Error('This panel is shown outside a log');
  return log;
}

export function useLog<T>(select: (state: LogState) => T): T {
  return useStore(useOpenLog().store, select);
}

export const useHasField = (field: string): boolean => useLog(({ fields }) => fields.includes(field));

export const useShownColumns = (): string[] => useLog(useShallow(shownColumns));

/** The short name of each of the log's files, by its path, in the log's order. */
export function useFileNames(): Map<string, string> {
  const paths = useLog(useShallow(({ status }) => status?.files.map(({ path }) => path) ?? []));
  return useMemo(() => {
    const names = shortNames(paths);
    return new Map(paths.map((path) => [path, names.get(path) ?? path]));
  }, [paths]);
}
