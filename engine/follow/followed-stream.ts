import { SluiceError } from '../../core/api/errors';
import { packingOf, textKindOf } from '../../store/files/sniff';
import { cannotRead } from '../../store/files/system-errors';
import { TextSteps } from '../../store/files/text-steps';
import { nameOfStream, openStream } from '../input/inputs';
import { LiveText } from './live-text';
import type { LiveContext } from './live-text';

interface StreamOptions {
  encoding: string | undefined;
  lists: false | null;
}

/** Standard input or a pipe, taken as it comes. */
export class FollowedStream {
  text: LiveText | null = null;
  /** Set in place of `text` for a stream that must be unpacked, which can be done only once it is whole. */
  packed: AsyncIterable<Buffer> | null = null;
  ended = false;
  private readonly stream: ReturnType<typeof openStream>;

  constructor(
    readonly path: string,
    context: LiveContext,
    options: StreamOptions,
    private readonly report: (problem: SluiceError) => void,
  ) {
    this.stream = openStream(path);
    this.take(context, options)
      .catch((error) => this.ended || report(cannotRead(nameOfStream(path), error)))
      .finally(() => {
        this.ended = true;
        this.text?.end();
      });
  }

  close(): void {
    this.ended = true;
    this.stream.destroy();
  }

  private async take(context: LiveContext, { encoding, lists }: StreamOptions): Promise<void> {
    const name = nameOfStream(this.path);
    const chunks: AsyncIterator<Buffer> = this.stream[Symbol.asyncIterator]();
    const rest = { [Symbol.asyncIterator]: () => chunks };
    const { value: first, done } = await chunks.next();
    if (done) throw new SluiceError('input', `${name} is empty.`);
    const kind = packingOf(first) ? null : textKindOf(name, first, encoding);
    if (!kind || kind.bareCr) {
      this.packed = (async function* () {
        yield first;
        yield* rest;
      })();
      return;
    }
    const text = (this.text = new LiveText(context, name, kind, null));
    const steps = await TextSteps.create({ encoding: kind.encoding, lists, live: true });
    const pass = async (bytes: Buffer): Promise<void> => {
      await text.append(bytes);
      const problem = steps.lists.problem(name);
      if (problem) this.report(new SluiceError('input', problem));
    };
    await pass(steps.write(first));
    for await (const chunk of rest) await pass(steps.write(chunk));
    await pass(steps.end());
  }
}
