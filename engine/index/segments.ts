// A segment holds the shards that one reading made, and then the values that it added to the log's dictionaries.
import { fstatSync, mkdirSync, openSync } from 'node:fs';
import { rename, utimes } from 'node:fs/promises';
import { join } from 'node:path';
import { checksumOf } from '../../store/checksum';
import { readFully } from '../../store/files/positioned';
import type { Page } from '../../store/shard';
import type { HeldFiles } from '../input/held-files';
import type { LogStore } from '../load/log-store';
import { PageFile } from '../load/page-file';
import { remove } from './cache-folder';
import { newName } from './records';
import type { AddedValues, Stretch } from './records';

const nameOf = ({ path }: AddedValues): string => path.segment;
const beginsWith = (all: AddedValues[], start: AddedValues[]): boolean =>
  start.length <= all.length && start.every((added, at) => nameOf(added) === nameOf(all[at]));

export class Segments {
  readonly name = newName();
  /** The one that this reading writes; null until it has a shard, and if the folder takes no file. */
  own: PageFile | null = null;
  private hasTried = false;
  private readonly descriptors = new Map<string, number>();
  /** The stored values with which the log's dictionaries begin. */
  private adopted: AddedValues[] = [];
  private readonly stretches = new WeakMap<Page, Stretch>();
  private readonly ids = new Map<string, Page['ids']>();

  constructor(
    private readonly folder: string,
    private readonly store: LogStore,
    private readonly held: HeldFiles,
  ) {}

  pathOf(segment: string, ending = 'shards'): string {
    return join(this.folder, `${segment}.${ending}`);
  }

  /** It stays readable whatever then happens to its name. Throws if it is gone. */
  open(segment: string): number {
    const known = this.descriptors.get(segment);
    if (known !== undefined) return known;
    const descriptor = openSync(this.pathOf(segment), 'r');
    this.held.keep(descriptor);
    const { uid } = fstatSync(descriptor);
    if (uid !== (process.getuid?.() ?? uid)) throw new Error("It is someone else's");
    this.descriptors.set(segment, descriptor);
    return descriptor;
  }

  /** Starts the log's dictionaries with stored values, so that the shards of those need no new ids. Throws on damage. */
  adopt(chain: AddedValues[]): void {
    const words = this.store.dictionaries.map(([field]) => chain.map((added) => this.wordsOf(added[field])));
    this.store.dictionaries.forEach(([field, dictionary], at) =>
      chain.forEach((added, part) => dictionary.adopt(words[at][part], added[field].count)),
    );
    this.adopted = chain;
  }

  /** Where a stretch lies for the workers. Throws if its segment or values are gone or damaged. */
  pageOf(stretch: Stretch, chain: AddedValues[]): Page {
    const { segment, at } = stretch;
    if (!this.ids.has(segment))
      this.ids.set(segment, beginsWith(this.adopted, chain) ? undefined : this.idsOf(chain));
    const page = { descriptor: this.open(segment), at, ids: this.ids.get(segment) };
    this.stretches.set(page, stretch);
    return page;
  }

  /** Null for a page that is not in the index. */
  stretchOf(page: Page, size: number): Stretch | null {
    const checksum = this.store.places.checksums.get(page);
    return (
      this.stretches.get(page) ??
      (checksum === undefined ? null : { segment: this.name, at: page.at, size, checksum })
    );
  }

  writable(most: number): PageFile | null {
    if (this.hasTried) return this.own;
    this.hasTried = true;
    try {
      mkdirSync(this.folder, { recursive: true, mode: 0o700 });
      this.own = new PageFile(openSync(this.pathOf(this.name, 'part'), 'wx+', 0o600), most);
      this.held.keep(this.own.descriptor);
    } catch {
      return null;
    }
    return this.own;
  }

  /** Adds the values that are new, and gives all those that the ids in its shards stand for. */
  addValues(own: PageFile): AddedValues[] {
    const added = this.store.dictionaries.map(([field, dictionary]) => {
      const before = this.adopted.reduce((sum, earlier) => sum + earlier[field].count, 0);
      const words = dictionary.wordsAfter(before);
      const count = dictionary.data.count - before;
      return [
        field,
        {
          segment: this.name,
          at: own.add(words),
          size: words.byteLength,
          checksum: checksumOf(words),
          count,
        },
      ];
    });
    return [...this.adopted, Object.fromEntries(added)];
  }

  /** Gives this reading's segment its name, or else removes it. True if it is kept. */
  async finish(isWanted: boolean): Promise<boolean> {
    const { own } = this;
    if (!own) return false;
    await own.written;
    const part = this.pathOf(this.name, 'part');
    const isKept =
      isWanted &&
      !own.hasFailed &&
      (await rename(part, this.pathOf(this.name)).then(
        () => true,
        () => false,
      ));
    if (!isKept) await remove(part);
    return isKept;
  }

  async markUsed(): Promise<void> {
    const now = new Date();
    for (const segment of this.descriptors.keys())
      await utimes(this.pathOf(segment), now, now).catch(() => {});
  }

  private wordsOf({ segment, at, size, checksum }: Stretch): Int32Array {
    const words = new Int32Array(size / 4);
    if (!readFully(this.open(segment), words, at) || checksumOf(words) !== checksum)
      throw new Error('It is damaged');
    return words;
  }

  private idsOf(chain: AddedValues[]): Page['ids'] {
    const ids = this.store.dictionaries.map(([field, dictionary]) => {
      const { buffer, byteOffset, length } = Buffer.concat(
        chain.map((added) => Buffer.from(this.wordsOf(added[field]).buffer)),
      );
      const count = chain.reduce((sum, added) => sum + added[field].count, 0);
      return [
        field,
        dictionary.idsFor({ firstId: 1, count, words: new Int32Array(buffer, byteOffset, length / 4) }),
      ];
    });
    return Object.fromEntries(ids);
  }
}
