import type { ReactElement } from 'react';
import { shell } from '../../connection';
import { notify } from '../../state/app-state';
import { baseName } from '../../text/values';

export function SaveFormat({ text, fileName }: { text: string; fileName: string }): ReactElement {
  async function save(): Promise<void> {
    const path = await shell.saveFile(fileName, `${text}\n`, 'utf8');
    if (path) notify('done', `Saved ${baseName(path)}.`);
  }

  return (
    <button type="button" className="text-button link" onClick={() => void save()}>
      Save as a file…
    </button>
  );
}
