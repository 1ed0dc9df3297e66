import { ArrowUp } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { useEffect, useState } from 'react';
import type { ReactElement } from 'react';
import { createRoot } from 'react-dom/client';
import type { Browsing, FolderEntry } from '../../../core/api/browser-protocol';
import { messageOf } from '../../../core/api/errors';
import { printable } from '../../../core/text/printable';
import { countOf, formatBytes } from '../../../core/text/quantity-text';
import type { Wanted } from '../../browser/bridge';
import { IconButton } from '../../controls/buttons';
import { Picker } from '../../controls/picker';

const TITLES: Record<Wanted, string> = {
  files: 'Open files as one log',
  folder: 'Open a folder as one log',
  format: 'Choose a format file',
};

interface Props {
  wanted: Wanted;
  list: Browsing['listFolder'];
  /** What the server was given. */
  roots: FolderEntry[];
  finish(paths: string[]): void;
}

const isFolder = ({ size }: FolderEntry): boolean => size === null;
const collator = new Intl.Collator(undefined, { numeric: true });
const foldersFirst = (a: FolderEntry, b: FolderEntry): number =>
  Number(isFolder(b)) - Number(isFolder(a)) || collator.compare(a.name, b.name);

function FileDialog({ wanted, list, roots, finish }: Props): ReactElement {
  const start = roots.length === 1 && isFolder(roots[0]) ? [roots[0].path] : [];
  const [trail, setTrail] = useState(start);
  const [chosen, setChosen] = useState<string[]>([]);
  const [listing, setListing] = useState<{ of: string | null; entries: FolderEntry[]; problem?: string }>();
  const folder = trail.at(-1) ?? null;

  useEffect(() => {
    let current = true;
    list(folder).then(
      (entries) => current && setListing({ of: folder, entries: entries.sort(foldersFirst) }),
      (error) => current && setListing({ of: folder, entries: [], problem: messageOf(error) }),
    );
    return () => void (current = false);
  }, [list, folder]);

  function pick(entry: FolderEntry): void {
    const { path } = entry;
    if (isFolder(entry)) setTrail([...trail, path]);
    else if (wanted === 'format') finish([path]);
    else setChosen(chosen.includes(path) ? chosen.filter((other) => other !== path) : [...chosen, path]);
  }

  const entries = listing?.of === folder ? listing.entries : [];
  const choices = entries.map((entry) => ({
    id: entry.path,
    title: printable(entry.name) + (isFolder(entry) ? '/' : ''),
    hint: entry.size === null ? 'Folder' : formatBytes(entry.size),
    checked: chosen.includes(entry.path),
    pick: () => pick(entry),
  }));
  const result = chosen.length > 0 || folder === null ? chosen : [folder];
  const note =
    roots.length === 0
      ? 'Name your logs when you start: sluice serve PATH'
      : (listing?.problem ?? `${countOf(entries.length, 'item')}; type to narrow`);

  return (
    <Dialog.Root open onOpenChange={() => finish([])}>
      <Dialog.Portal>
        <div className="backdrop over-modal" />
        <Dialog.Content className="modal over-modal file-dialog" aria-describedby={undefined}>
          <Dialog.Title className="modal-title">{TITLES[wanted]}</Dialog.Title>
          <div className="file-place">
            <IconButton
              icon={ArrowUp}
              label="Up"
              disabled={trail.length === start.length}
              onClick={() => setTrail(trail.slice(0, -1))}
            />
            <span className="clip">{folder === null ? 'Given to sluice serve' : printable(folder)}</span>
          </div>
          <Picker key={folder} label="Find by name" choices={choices} />
          <div className="modal-foot">
            <p className="quiet">{printable(note)}</p>
            <button className="button" onClick={() => finish([])}>
              Cancel
            </button>
            {wanted !== 'format' && (
              <button
                className="button primary"
                disabled={result.length === 0}
                onClick={() => finish(result)}
              >
                {chosen.length > 0
                  ? `Open ${countOf(chosen.length, 'file')}`
                  : folder
                    ? 'Open this folder'
                    : 'Open'}
              </button>
            )}
          </div>
        </Dialog.Content>
      </Dialog.Portal>
    </Dialog.Root>
  );
}

/** Lets the user choose among the server's files. Empty if they cancel. */
export async function askForPaths(wanted: Wanted, list: Browsing['listFolder']): Promise<string[]> {
  const roots = await list(null);
  const root = createRoot(document.createElement('div'));
  return new Promise<string[]>((finish) =>
    root.render(<FileDialog wanted={wanted} list={list} roots={roots} finish={finish} />),
  ).finally(() => root.unmount());
}
