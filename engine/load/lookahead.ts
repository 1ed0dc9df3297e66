/** Work that is under way and ends in order. Each piece has a weight, and together they may weigh only so much. */
export class Lookahead {
  private readonly pieces: { done: Promise<void>; weight: number }[] = [];
  private weight = 0;
  /** Settles with the latest piece. */
  last: Promise<void> = Promise.resolve();

  constructor(private readonly limit: number) {}

  /** Returns when there is room for more. */
  async add(done: Promise<void>, weight: number): Promise<void> {
    this.last = done;
    this.pieces.push({ done, weight });
    this.weight += weight;
    while (this.weight > this.limit) {
      const [oldest] = this.pieces.splice(0, 1);
      this.weight -= oldest.weight;
      await oldest.done;
    }
  }
}
