import {
  ChevronDown,
  ChevronUp,
  Columns3,
  Ellipsis,
  Maximize2,
  Minimize2,
  Search,
  WrapText,
} from 'lucide-react';
import type { ReactElement } from 'react';
import { CommandButton, CommandItem } from '../../actions/command-controls';
import { setContext, toggleColumn } from '../../actions/line-view';
import { IconButton, Segments } from '../../controls/buttons';
import { Menu, MenuChoices, MenuLine } from '../../controls/menu';
import { FieldPicker } from '../../controls/picker';
import { offeredFields } from '../../state/default-fields';
import { usePreference } from '../../state/stored';
import { useLog, useOpenLog, useShownColumns } from '../../state/use-log';
import { Highlights } from './highlights';

export function LinesTools(): ReactElement {
  const log = useOpenLog();
  const { raw, wrap } = useLog(({ view }) => view);
  const isReading = usePreference('readingLayout') ?? false;
  const fields = useLog((state) => state.fields);
  const columns = useShownColumns();

  return (
    <div className="tools">
      <span className="tool-label">Errors</span>
      <CommandButton command="previousError" icon={ChevronUp} />
      <CommandButton command="nextError" icon={ChevronDown} />
      <span className="tool-gap" />
      <CommandButton command="find" icon={Search} />
      <Highlights />
      {raw ? (
        <IconButton
          icon={WrapText}
          label="Wrap long lines"
          aria-pressed={wrap}
          onClick={() => log.arrange({ wrap: !wrap })}
        />
      ) : (
        <FieldPicker
          several
          label="Show or hide a column"
          trigger={<IconButton icon={Columns3} label="Choose columns" />}
          fields={[...new Set([...offeredFields(fields), ...columns])]}
          chosen={columns}
          onPick={(field) => toggleColumn(log, field)}
        />
      )}
      <span className="tool-gap" />
      <Segments
        label="Show lines as"
        choices={[
          [false, 'Table'],
          [true, 'Raw'],
        ]}
        value={raw}
        onChange={(choice) => log.arrange({ raw: choice })}
      />
      <span className="tool-gap" />
      <MoreMenu />
      <CommandButton
        command="toggleReading"
        icon={isReading ? Minimize2 : Maximize2}
        aria-pressed={isReading}
      />
    </div>
  );
}

const CONTEXTS = [0, 1, 2, 3, 5, 10, 25];

function MoreMenu(): ReactElement {
  const log = useOpenLog();
  const { context = 0, elapsed } = useLog(({ view }) => view);
  return (
    <Menu align="end" trigger={<IconButton icon={Ellipsis} label="More ways to read" />}>
      <CommandItem command="goTo" />
      <CommandItem command="toggleElapsed">{elapsed ? 'Hide' : 'Show'} the time between lines</CommandItem>
      <MenuLine />
      {log.can('context') ? (
        <MenuChoices
          label="Entries around each match"
          choices={CONTEXTS.map((count) => [String(count), count ? `${count} before and after` : 'None'])}
          value={String(context)}
          onChange={(count) => setContext(log, Number(count))}
        />
      ) : (
        <CommandItem command="toggleContext" />
      )}
    </Menu>
  );
}
