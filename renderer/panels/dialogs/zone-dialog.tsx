import type { ReactElement } from 'react';
import { offsetName, parseOffset } from '../../../core/time/zone';
import { closeModal, Modal } from '../../controls/modal';
import { Picker } from '../../controls/picker';
import type { Choice } from '../../controls/picker';
import { useOpenLog } from '../../state/use-log';

export function ZoneDialog(): ReactElement {
  const log = useOpenLog();
  const { view, status } = log.state;
  const choice = (zone: string | null, title: string, hint?: string): Choice => ({
    id: zone ?? 'own',
    title,
    hint,
    checked: zone === view.zone,
    pick: () => closeModal(() => log.arrange({ zone })),
  });

  function choices(search: string): Choice[] {
    const offset = parseOffset(search);
    return [
      choice(null, "The log's own", status?.zone),
      choice('UTC', 'UTC'),
      choice('local', 'Local time', new Intl.DateTimeFormat().resolvedOptions().timeZone),
      ...(offset ? [choice(offsetName(offset), offsetName(offset), search)] : []),
      ...Intl.supportedValuesOf('timeZone')
        .filter((name) => name !== 'UTC')
        .map((name) => choice(name, name.replaceAll('_', ' '))),
    ];
  }

  return (
    <Modal title="Display zone" size="list">
      <Picker label="Show times in a zone, or at an offset such as +02:00" choices={choices} />
    </Modal>
  );
}
