// The transport of `sluice serve`. A browser has no dialogs for the server's files, so those calls are answered here.
import type { Browsing } from '../../core/api/browser-protocol';
import { fromOutcome, toOutcome } from '../../core/api/errors';
import type { Outcome } from '../../core/api/errors';
import type { ExportRequest } from '../../core/api/queries';
import type { Bridge } from '../../core/api/shell';
import { Link } from './link';
import { linkBanner } from './link-banner';
import './browser.css';

export type Wanted = 'files' | 'folder' | 'format';
type FileDialog = (wanted: Wanted, list: Browsing['listFolder']) => Promise<string[]>;

let fileDialog: FileDialog;

/** The dialog is built from the layers above this one, so the entry point hands it in. */
export function setFileDialog(dialog: FileDialog): void {
  fileDialog = dialog;
}

/** The server keeps each export in a folder whose name is its id. */
function download(path: string): void {
  const anchor = document.createElement('a');
  anchor.href = `downloads/${path.split(/[\\/]/).at(-2)}`;
  anchor.download = '';
  anchor.click();
}

export function browserBridge(): Bridge<File> {
  const link = new Link(linkBanner());
  const ask = async <Name extends keyof Browsing>(name: Name, path: string | null): Promise<never> =>
    fromOutcome(JSON.parse(await link.call(JSON.stringify([name, path]))));

  const pick = (wanted: Wanted): Promise<string[]> =>
    fileDialog(wanted, (folder) => ask('listFolder', folder));

  async function pickFormatFile(): Promise<string | null> {
    const [path] = await pick('format');
    return path ? ask('chooseFormatFile', path) : null;
  }

  async function call(request: string): Promise<string> {
    const [name, ...args] = JSON.parse(request) as [string, ...unknown[]];
    if (name === 'pickLogs') return JSON.stringify(await toOutcome(() => pick(args[0] as Wanted)));
    if (name === 'pickReader' && args[0] === 'format') return JSON.stringify(await toOutcome(pickFormatFile));
    const answer = await link.call(request);
    if (name === 'export' || name === 'saveFile') {
      const outcome = JSON.parse(answer) as Outcome<string>;
      if ('value' in outcome) download(name === 'export' ? (args[1] as ExportRequest).path : outcome.value);
    }
    return answer;
  }

  return {
    call,
    listen: (listener) => void (link.onEvent = listener),
    copyText: (text) => navigator.clipboard.writeText(text),
    pathOf: () => '',
  };
}
