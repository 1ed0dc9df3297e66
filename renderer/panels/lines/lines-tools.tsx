import { ChevronDown, ChevronUp, Columns3, Crosshair, WrapText } from 'lucide-react';
import type { ReactElement } from 'react';
import { CommandButton } from '../../actions/command-controls';
import { IconButton, Segments } from '../../controls/buttons';
import { FieldPicker } from '../../controls/picker';
import { offeredFields } from '../../state/default-fields';
import { useLog, useOpenLog, useShownColumns } from '../../state/use-log';
import { Highlights } from './highlights';

export function LinesTools(): ReactElement {
  const log = useOpenLog();
  const { raw, wrap } = useLog(({ view }) => view);
  const fields = useLog((state) => state.fields);
  const columns = useShownColumns();

  function toggleColumn(field: string): void {
    const others = columns.filter((other) => other !== field);
    // A new column goes before the message, which would push it out of sight.
    const at = columns.at(-1) === 'message' ? -1 : columns.length;
    const added = [...columns.slice(0, at), field, ...columns.slice(at)];
    log.arrange({ columns: others.length === 0 ? null : columns.includes(field) ? others : added });
  }

  return (
    <div className="tools">
      <span className="tool-label">Errors</span>
      <CommandButton command="previousError" icon={ChevronUp} />
      <CommandButton command="nextError" icon={ChevronDown} />
      <span className="tool-gap" />
      <CommandButton command="goTo" icon={Crosshair} />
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
          onPick={toggleColumn}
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
    </div>
  );
}
