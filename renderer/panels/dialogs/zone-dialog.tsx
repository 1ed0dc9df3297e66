import type { ReactElement } from 'react';
import { offsetName, offsetNamed, parseOffset } from '../../../core/time/zone';
import { modernZoneName, regions } from '../../../core/time/zone-names';
import { closeModal, Modal } from '../../controls/modal';
import { Picker } from '../../controls/picker';
import type { Choice } from '../../controls/picker';
import { useOpenLog } from '../../state/use-log';

const spaced = (name: string): string => name.replaceAll('_', ' ');

export function ZoneDialog(): ReactElement {
  const log = useOpenLog();
  const { view, status } = log.state;
  const choice = (zone: string | null, title: string, hint?: string, otherNames?: string[]): Choice => ({
    id: zone ?? 'own',
    title,
    hint,
    otherNames,
    checked: zone === (view.zone && modernZoneName(view.zone)),
    pick: () => closeModal(() => log.arrange({ zone })),
  });

  /** An offset as typed, or the one that an abbreviation stands for. */
  function fixedOffset(search: string): Choice[] {
    const offset = search.includes('/') ? null : offsetNamed(search.toUpperCase(), 0);
    const hint = parseOffset(search) === null ? `${search.toUpperCase()} all year` : search;
    return offset ? [choice(offsetName(offset), offsetName(offset), hint, [search])] : [];
  }

  const choices = (search: string): Choice[] => [
    choice(null, "The log's own", status?.zone),
    choice('UTC', 'UTC', undefined, ['GMT', 'Z']),
    choice('local', 'Local time', modernZoneName(new Intl.DateTimeFormat().resolvedOptions().timeZone)),
    ...regions().map(({ name, otherNames }) =>
      choice(name, spaced(name), spaced(otherNames.join(', ')), [...otherNames, name]),
    ),
    ...fixedOffset(search),
  ];

  return (
    <Modal title="Display zone" size="list">
      <Picker label="Show times in a zone such as Kolkata, PST or +02:00" choices={choices} />
    </Modal>
  );
}
