import { readFile, stat } from 'node:fs/promises';
import * as z from 'zod';
import { writeAtomically } from '../store/files/atomic-file';

const foldersSchema = z.object({ logs: z.string(), readers: z.string(), exports: z.string() }).partial();
type Folders = z.infer<typeof foldersSchema>;
export type Purpose = keyof Folders;

/**
 * Where each kind of dialog was last used, kept between runs. Since Electron 43, a dialog that is given no folder
 * opens in Downloads. This is only a convenience, so no failure to read or save it is reported.
 */
export class DialogFolders {
  constructor(private readonly path: string) {}

  /** Gives nothing if the folder is gone. */
  async last(purpose: Purpose): Promise<string | undefined> {
    const folder = (await this.read())[purpose];
    const found = folder ? await stat(folder).catch(() => null) : null;
    return found?.isDirectory() ? folder : undefined;
  }

  async remember(purpose: Purpose, folder: string): Promise<void> {
    const folders = { ...(await this.read()), [purpose]: folder };
    await writeAtomically(this.path, JSON.stringify(folders)).catch(() => {});
  }

  private read(): Promise<Folders> {
    return readFile(this.path, 'utf8')
      .then((text) => foldersSchema.parse(JSON.parse(text)))
      .catch(() => ({}));
  }
}
