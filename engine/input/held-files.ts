import { randomUUID } from 'node:crypto';
import { closeSync, openSync, unlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { MappingAddon } from '../../store/files/mapping';
import type { Source } from '../../store/files/source';
import { cannotWrite } from '../../store/files/system-errors';
import { isLocal } from './file-calls';

/** Files past this many are opened again for each read, so that a folder of thousands needs few descriptors. */
const MAX_HELD = 32;

/** The descriptors and mappings of one log. */
export class HeldFiles {
  private readonly descriptors: number[] = [];
  readonly mappings: number[] = [];

  constructor(private readonly addon: MappingAddon | null) {}

  /** Takes over the descriptor. Holding it lets the log outlive a rename or deletion of its file. */
  hold(path: string, descriptor: number, size: number): Source {
    if (this.descriptors.length >= MAX_HELD) {
      closeSync(descriptor);
      return { name: path, file: path, mapping: null, base: 0 };
    }
    this.descriptors.push(descriptor);
    const mapping = this.addon && isLocal(path) ? this.addon.map(descriptor, size) : -1;
    if (mapping >= 0) this.mappings.push(mapping);
    return { name: path, file: descriptor, mapping: mapping >= 0 ? mapping : null, base: 0 };
  }

  keep(descriptor: number): void {
    this.descriptors.push(descriptor);
  }

  /** A private file that loses its name at once, so that the system removes it however the process ends. */
  temporary(folder = tmpdir()): number {
    const path = join(folder, `sluice-${randomUUID()}`);
    try {
      const descriptor = openSync(path, 'wx+', 0o600);
      this.descriptors.push(descriptor);
      unlinkSync(path);
      return descriptor;
    } catch (error) {
      throw cannotWrite(`a temporary file in ${folder}`, error);
    }
  }

  /** Only when no worker can still be reading. */
  release(): void {
    for (const mapping of this.mappings.splice(0)) this.addon?.unmap(mapping);
    for (const descriptor of this.descriptors.splice(0)) closeSync(descriptor);
  }
}
