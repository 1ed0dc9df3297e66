import { BookmarkPlus, ChevronDown, History, Trash2 } from 'lucide-react';
import { useState } from 'react';
import type { FormEvent, ReactElement } from 'react';
import { readyQueries } from '../../../core/sql/ready-queries';
import { IconButton } from '../../controls/buttons';
import { Flyout, Menu, MenuItem, MenuLabel, MenuLine } from '../../controls/menu';
import { setPreference, usePreference } from '../../state/stored';
import { useLog, useOpenLog } from '../../state/use-log';
import { loadQuery, runTyped, sqlStore } from './sql-state';
import type { SqlState } from './sql-state';

const oneLine = (text: string): string => text.slice(0, 200).replace(/\s+/g, ' ');

export function QueriesMenu(): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const saved = usePreference('savedQueries') ?? [];
  const dialect = useLog(({ status }) => status?.dialect ?? 'duckdb');
  const ready = Object.values(readyQueries(dialect)).filter(({ needs }) =>
    needs.every((field) => fields.includes(field)),
  );
  const item = (title: string, text: string, chart?: SqlState['shape']): ReactElement => (
    <MenuItem key={title} onSelect={() => (loadQuery(log, text, chart), runTyped(log))}>
      {title}
    </MenuItem>
  );
  return (
    <Menu
      align="end"
      trigger={
        <button className="button small">
          Queries
          <ChevronDown />
        </button>
      }
    >
      {ready.map(({ title, text, chart }) => item(title, text, chart))}
      {saved.length > 0 && (
        <>
          <MenuLine />
          <MenuLabel>Saved</MenuLabel>
          {saved.map(({ name, text, chart }) => item(name, text, chart))}
        </>
      )}
    </Menu>
  );
}

/** An earlier query may have changed a table, so it is put in the editor but not run. */
export function HistoryMenu(): ReactElement {
  const log = useOpenLog();
  const history = usePreference('queryHistory') ?? [];
  return (
    <Menu
      align="end"
      trigger={<IconButton icon={History} label="Earlier queries" disabled={history.length === 0} />}
    >
      {history.map((text) => (
        <MenuItem key={text} onSelect={() => loadQuery(log, text)}>
          <code title={text}>{oneLine(text)}</code>
        </MenuItem>
      ))}
      <MenuLine />
      <MenuItem onSelect={() => setPreference('queryHistory', () => [])}>Clear the history</MenuItem>
    </Menu>
  );
}

function SaveForm({ onDone }: { onDone(): void }): ReactElement {
  const { text, shape } = sqlStore(useOpenLog()).getState();
  const saved = usePreference('savedQueries') ?? [];
  const [typed, setTyped] = useState(saved.find((other) => other.text === text)?.name ?? '');
  const name = typed.trim();
  const without = (gone: string): typeof saved => saved.filter((other) => other.name !== gone);

  function save(event: FormEvent): void {
    event.preventDefault();
    setPreference('savedQueries', () => [
      { name, text, ...(shape !== 'table' && { chart: shape }) },
      ...without(name),
    ]);
    onDone();
  }

  return (
    <div className="save-query">
      <form onSubmit={save}>
        <input
          aria-label="Name"
          placeholder="Name"
          value={typed}
          onChange={({ target }) => setTyped(target.value)}
        />
        <button className="button primary" disabled={!name || !text.trim()}>
          {saved.some((other) => other.name === name) ? 'Replace' : 'Save'}
        </button>
      </form>
      {saved.length > 0 && (
        <ul className="saved-filters" aria-label="Saved queries">
          {saved.map((other) => (
            <li key={other.name}>
              <span className="clip">{other.name}</span>
              <code className="clip quiet">{oneLine(other.text)}</code>
              <IconButton
                icon={Trash2}
                label={`Delete ${other.name}`}
                onClick={() => setPreference('savedQueries', () => without(other.name))}
              />
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}

export function SaveQuery(): ReactElement {
  const [open, setOpen] = useState(false);
  return (
    <Flyout
      label="Save the query"
      open={open}
      onOpenChange={setOpen}
      trigger={<IconButton icon={BookmarkPlus} label="Save the query" />}
    >
      <SaveForm onDone={() => setOpen(false)} />
    </Flyout>
  );
}
