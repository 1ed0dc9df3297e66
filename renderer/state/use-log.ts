import { createContext, useContext } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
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
