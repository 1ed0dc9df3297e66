import { useEffect, useState } from 'react';
import type { ReactElement } from 'react';
import type { CacheUse } from '../../../core/api/shell';
import { describeCache } from '../../../core/text/cache-text';
import { printable } from '../../../core/text/printable';
import { shell } from '../../connection';
import { Modal } from '../../controls/modal';

export function CacheDialog(): ReactElement {
  const [use, setUse] = useState<CacheUse | null>();
  useEffect(() => void shell.cacheUse().then(setUse), []);
  const clear = (): Promise<void> =>
    shell
      .clearCache()
      .then(() => shell.cacheUse())
      .then(setUse);
  return (
    <Modal title="Index on disk" size="small">
      <div className="cache-use">
        <p className="quiet">
          Large logs reopen at once from an index of their times, statuses, paths and addresses. Only you can
          read it.
        </p>
        <p role="status">{use !== undefined && describeCache(use)}</p>
        {use && <code>{printable(use.folder)}</code>}
      </div>
      <div className="modal-foot">
        <span className="spacer" />
        <button className="button" disabled={!use?.bytes} onClick={() => void clear()}>
          Clear the index
        </button>
      </div>
    </Modal>
  );
}
