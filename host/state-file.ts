import { mkdir, readFile, rename } from 'node:fs/promises';
import { dirname } from 'node:path';
import { messageOf } from '../core/api/errors';
import { EMPTY_STATE, STATE_VERSION } from '../core/api/stored-state';
import type { StoredState } from '../core/api/stored-state';
import { writeAtomically } from '../store/files/atomic-file';
import { stateSchema } from './state-schema';

type Change = (state: StoredState) => StoredState;

function parseState(text: string): StoredState | 'damaged' | 'newer' {
  try {
    const content = JSON.parse(text);
    return content.version > STATE_VERSION ? 'newer' : stateSchema.parse(content);
  } catch {
    return 'damaged';
  }
}

/**
 * What Sluice remembers between runs. Changes are applied to the file as it is at that moment, so two
 * running copies keep each other's work. A file that cannot be understood is never written over.
 */
export class StateFile {
  private pending: Change[] = [];
  private queue: Promise<unknown> = Promise.resolve();
  private lastProblem = '';

  constructor(
    private readonly path: string,
    private readonly notify: (message: string) => void,
  ) {}

  /** Includes every change asked for so far, saved or not. */
  read(): Promise<StoredState> {
    return this.enqueue(async () => {
      const saved = await this.load().catch((error) => this.report('read', error));
      return applied(this.pending, saved ?? EMPTY_STATE);
    });
  }

  /** Changes that arrive during a write are saved together. One that fails is tried again with the next. */
  update(change: Change): Promise<void> {
    this.pending.push(change);
    return this.flush();
  }

  flush(): Promise<void> {
    return this.enqueue(() => this.save().catch((error) => this.report('saved', error)));
  }

  private enqueue<T>(work: () => Promise<T>): Promise<T> {
    const result = this.queue.then(work);
    this.queue = result;
    return result;
  }

  private async save(): Promise<void> {
    const changes = [...this.pending];
    if (changes.length === 0) return;
    const state = applied(changes, await this.load());
    await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
    await writeAtomically(this.path, JSON.stringify(state));
    this.pending.splice(0, changes.length);
    this.lastProblem = '';
  }

  private async load(): Promise<StoredState> {
    const text = await readFile(this.path, 'utf8').catch((error: NodeJS.ErrnoException) => {
      if (error.code === 'ENOENT') return null;
      throw error;
    });
    const state = text === null ? EMPTY_STATE : parseState(text);
    if (typeof state !== 'string') return state;
    const aside = `${this.path}.${state}-${Date.now()}`;
    await rename(this.path, aside);
    const cause = state === 'newer' ? 'come from a newer Sluice' : 'are damaged';
    this.notify(`Your saved filters and bookmarks ${cause}. The file was set aside as ${aside}.`);
    return EMPTY_STATE;
  }

  private report(verb: string, error: unknown): undefined {
    const code = (error as NodeJS.ErrnoException).code ?? messageOf(error);
    if (code !== this.lastProblem)
      this.notify(`Filters and bookmarks cannot be ${verb}: ${messageOf(error)}`);
    this.lastProblem = code;
  }
}

const applied = (changes: Change[], state: StoredState): StoredState =>
  changes.reduce((changed, change) => change(changed), state);
