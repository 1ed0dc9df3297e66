/** The texts of archives whose shards came from the index. Each is unpacked only when something needs to read it. */
export class WaitingTexts {
  /** By file: waits until that much of its text is there. */
  private readonly files = new Map<number, (size: number) => Promise<void>>();

  get isEmpty(): boolean {
    return this.files.size === 0;
  }

  add(file: number, reach: (size: number) => Promise<void>): void {
    this.files.set(file, reach);
  }

  async reach(file: number, size: number): Promise<void> {
    await this.files.get(file)?.(size);
    if (size === Infinity) this.files.delete(file);
  }

  async all(): Promise<void> {
    for (const file of this.files.keys()) await this.reach(file, Infinity);
  }
}
