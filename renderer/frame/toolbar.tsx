import { ArrowLeft, ArrowRight, ChevronDown, Download, Globe, Radio } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Summary } from '../../core/api/queries';
import { logKey } from '../../core/api/stored-state';
import { CommandButton, CommandItem } from '../actions/command-controls';
import { linesQuery } from '../actions/lines';
import { openRecent } from '../actions/opening';
import { Menu, MenuItem, MenuLabel, MenuLine } from '../controls/menu';
import { FilterBar } from '../panels/filter/filter-bar';
import { usePreference } from '../state/stored';
import { useLog, useOpenLog } from '../state/use-log';
import { logName, logTitle } from '../text/log-name';
import { countOf } from '../text/quantities';
import { ClusterIcon } from './cluster';

export function Toolbar({ summary }: { summary?: Summary }): ReactElement {
  const log = useOpenLog();
  const usable = useLog(({ revision, failure }) => revision > 0 && !failure);
  const canGoBack = useLog(({ past }) => past.length > 0);
  const canGoForward = useLog(({ future }) => future.length > 0);
  const zone = useLog((state) => state.zone);
  const following = useLog(({ status }) => status?.following ?? false);
  const isStopped = useLog(({ status }) => status?.phase === 'stopped');
  const context = useLog((state) => linesQuery(state).context);
  const rows = summary && summary.entries + summary.unparsed;

  return (
    <header className="toolbar">
      <Menu
        trigger={
          <button className="button log-button">
            <ClusterIcon />
            <span className="clip">{logName(log.storedPaths)}</span>
            <ChevronDown />
          </button>
        }
      >
        <LogMenu />
      </Menu>
      <div className="history-buttons">
        <CommandButton command="back" icon={ArrowLeft} disabled={!canGoBack} />
        <CommandButton command="forward" icon={ArrowRight} disabled={!canGoForward} />
      </div>
      <FilterBar disabled={!usable} />
      <CommandButton command="follow" icon={Radio} aria-pressed={following} disabled={!usable || isStopped}>
        Follow
      </CommandButton>
      <CommandButton command="zone" icon={Globe} disabled={!usable}>
        {zone === 'local' ? 'Local time' : zone}
      </CommandButton>
      <Menu
        align="end"
        trigger={
          <button className="button primary" disabled={!usable}>
            <Download />
            Export
          </button>
        }
      >
        <MenuLabel>
          {rows === undefined ? 'Every matching line' : countOf(rows, 'matching line')}
          {context && `, and ${context} around each`}
        </MenuLabel>
        <CommandItem command="exportCsv">CSV, every field</CommandItem>
        <CommandItem command="exportColumns">CSV, the shown columns</CommandItem>
        <CommandItem command="exportJson">JSON lines</CommandItem>
        <CommandItem command="exportRaw">Original lines</CommandItem>
        <CommandItem command="exportParquet">Parquet</CommandItem>
        <CommandItem command="exportParquetByDay">Parquet, partitioned by day</CommandItem>
        <MenuLine />
        <CommandItem command="saveTable" />
      </Menu>
    </header>
  );
}

function LogMenu(): ReactElement {
  const log = useOpenLog();
  const others = usePreference('recent').filter((paths) => logKey(paths) !== logKey(log.storedPaths));
  return (
    <>
      <CommandItem command="open" />
      <CommandItem command="openFolder" />
      <CommandItem command="connect" />
      <MenuLine />
      <CommandItem command="format" />
      <CommandItem command="reload" />
      <CommandItem command="close" />
      {others.length > 0 && <MenuLabel>Recent</MenuLabel>}
      {others.slice(0, 8).map((paths) => (
        <MenuItem key={logKey(paths)} onSelect={() => openRecent(paths)}>
          {logTitle(paths)}
        </MenuItem>
      ))}
    </>
  );
}
