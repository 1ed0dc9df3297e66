import { reach } from '../input/input';
import type { Input } from '../input/input';
import type { FoundFile } from '../input/find-files';
import type { Inputs } from '../input/inputs';
import type { StoredText } from './records';

/** Unpacks the archives whose shards came from the index, one at a time, and only once their text is needed. */
export class WaitingArchives {
  private turn: Promise<void> = Promise.resolve();

  /** `nothing` is the descriptor of an empty file. A text that can no longer be had reads as truncated. */
  constructor(
    private readonly inputs: Inputs,
    private readonly signal: AbortSignal,
    private readonly nothing: () => number,
  ) {}

  /** Stand-ins for the texts of one file. `onSource` hears when one of them has begun to be unpacked. */
  textsOf(
    file: FoundFile,
    texts: StoredText[],
    origin: Input['origin'],
    onSource: (input: Input) => void,
  ): Input[] {
    const arrivals = texts.map(() => {
      let settle: (real: Input | null) => void = () => {};
      return {
        real: new Promise<Input | null>((done) => (settle = done)),
        settle: (real: Input | null) => settle(real),
      };
    });
    const unpack = async (): Promise<void> => {
      let next = 0;
      for await (const real of this.inputs.textsOf(file)) {
        if (real.source.name !== standIns[next]?.source.name) continue;
        standIns[next].source = real.source;
        onSource(standIns[next]);
        arrivals[next++].settle(real);
      }
    };
    let unpacking: Promise<void> | undefined;
    const total = texts.reduce((sum, { size }) => sum + size, 0);
    const standIns = texts.map(({ suffix, size, modified, encoding, certain, head }, at): Input => ({
      origin,
      source: { name: file.path + suffix, file: this.nothing(), mapping: null, base: 0 },
      modified,
      encoding,
      certain: () => certain,
      weight: ((file.size ?? 0) * size) / total,
      extent: () => ({ size, complete: true }),
      expectedSize: () => size,
      completed: Promise.resolve(),
      waiting: {
        head: head ?? Buffer.alloc(0),
        reach: async (wanted) => {
          unpacking ??= this.turn = this.turn
            .then(unpack)
            .catch(() => {})
            .finally(() => arrivals.forEach(({ settle }) => settle(null)));
          const real = await arrivals[at].real;
          if (real) await reach(real, wanted, this.signal);
        },
      },
    }));
    return standIns;
  }

  /** The signal must have been given. */
  async close(): Promise<void> {
    await this.inputs.close();
    await this.turn;
  }
}
