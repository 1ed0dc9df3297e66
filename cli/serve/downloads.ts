import { randomUUID } from 'node:crypto';
import { mkdir, open, rm } from 'node:fs/promises';
import type { ServerResponse } from 'node:http';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { cannotWrite } from '../../store/files/system-errors';

const MAX_NAME_LENGTH = 60;

/** Exports wait here for the browser to fetch them. Each lies alone in a folder, whose name is its id. */
export class Downloads {
  private readonly paths = new Map<string, string>();

  constructor(private readonly folder: string) {}

  async reserve(suggestedName: string): Promise<string> {
    const id = randomUUID();
    const safe = [...suggestedName.replace(/[^\p{L}\p{N}._-]+/gu, '-')].slice(-MAX_NAME_LENGTH);
    const path = join(this.folder, id, safe.join('').replace(/^\.+/, '') || 'export');
    await mkdir(dirname(path)).catch((error) => Promise.reject(cannotWrite(path, error)));
    this.paths.set(id, path);
    return path;
  }

  /** False if there is no such file. One that has been sent whole is deleted; a broken download can be retried. */
  async send(id: string, response: ServerResponse): Promise<boolean> {
    const path = this.paths.get(id);
    const file = path && (await open(path).catch(() => null));
    if (!file) return false;
    response.writeHead(200, {
      'content-type': 'application/octet-stream',
      'content-length': (await file.stat()).size,
      'content-disposition': `attachment; filename*=UTF-8''${encodeURIComponent(basename(path))}`,
    });
    await pipeline(file.createReadStream(), response);
    this.paths.delete(id);
    await rm(dirname(path), { recursive: true, force: true });
    return true;
  }
}
