import type { Workspace } from './workspace';

/** How many rows have each code. */
export class Tally {
  private readonly at: number;

  /** Codes are below `size`. */
  constructor(
    private readonly workspace: Workspace,
    private readonly size: number,
  ) {
    this.at = workspace.zeros(size * 4);
  }

  /** Counts the workspace's rows at hand. */
  add(codes: Uint8Array | Uint16Array | Uint32Array): void {
    const { workspace } = this;
    workspace.call.tally(this.at, workspace.valuesOf(codes), codes.BYTES_PER_ELEMENT, workspace.count);
  }

  /** Good until the workspace next grows. */
  counts(): Uint32Array {
    return this.workspace.wordsAt(this.at, this.size);
  }
}
