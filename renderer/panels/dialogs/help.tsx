import type { ReactElement } from 'react';
import { COMMANDS } from '../../../core/api/commands';
import type { CommandId } from '../../../core/api/commands';
import { keysText, shortcutOf } from '../../actions/shortcuts';
import { Modal } from '../../controls/modal';

const FILTERS = [
  ['timeout  "connection reset"', 'Text, as written or as shown'],
  ['status:5xx  status in (404, 500)', 'A value, or one of several'],
  ['path:/api/*  client:10.0.0.0/8', 'A glob; a network'],
  ['agent~"bot|spider"', 'A regular expression'],
  ['duration > 1.5s  level >= warn', 'A comparison'],
  ['time >= 2026-03-01 10:00', 'A time, in the display zone'],
  ['time > -15m', 'The log’s last 15 minutes'],
  ['is:error  is:bot  has:user', 'Kinds of line'],
  ['a b  a OR b  -a  (a || b) && !c', 'And, or, not'],
  ['is:bot or not has:user', 'Beside a field, in any case'],
];

const GESTURES = [
  ['Drag across a chart', 'Narrow to that range'],
  ['Click a number, bar or value', 'Keep it'],
  [`${keysText('Alt')}-click a value`, 'Exclude it'],
  ['Right-click a cell', 'Keep, exclude or copy'],
  [`Shift-click, then ${keysText('CmdOrCtrl+C')}`, 'Copy several lines'],
  ['Drag a heading or its edge', 'Move or resize the column'],
];

function List({ title, code, rows }: { title: string; code?: boolean; rows: string[][] }): ReactElement {
  return (
    <section>
      <h3>{title}</h3>
      <dl>
        {rows.map(([what, meaning]) => (
          <div key={what}>
            <dt>{code ? <code>{what}</code> : what}</dt>
            <dd>{meaning}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

export function Help(): ReactElement {
  const keys = (Object.keys(COMMANDS) as CommandId[])
    .filter((id) => shortcutOf(id))
    .map((id) => [COMMANDS[id].title.replace('…', ''), shortcutOf(id)]);
  return (
    <Modal title="Filters and shortcuts" size="large">
      <div className="help" tabIndex={0} role="region" aria-label="Reference">
        <div>
          <List title="Filters" code rows={FILTERS} />
          <List title="Pointer" rows={GESTURES} />
        </div>
        <List title="Keys" rows={keys} />
      </div>
    </Modal>
  );
}
