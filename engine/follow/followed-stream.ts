import { SluiceError } from '../../core/api/errors';
import { isReadableInPlace, packingOf, textKindOf } from '../../store/files/sniff';
import { cannotRead } from '../../store/files/system-errors';
import { nameOfStream, openStream } from '../input/inputs';
import { LiveText } from './live-text';
import type { LiveContext } from './live-text';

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
    encoding: string | undefined,
    report: (problem: SluiceError) => void,
  ) {
    this.stream = openStream(path);
    this.take(context, encoding)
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

  private async take(context: LiveContext, encoding: string | undefined): Promise<void> {
    const name = nameOfStream(this.path);
    const chunks: AsyncIterator<Buffer> = this.stream[Symbol.asyncIterator]();
    const rest = { [Symbol.asyncIterator]: () => chunks };
    const { value: first, done } = await chunks.next();
    if (done) throw new SluiceError('input', `${name} is empty.`);
    const kind = packingOf(first) ? null : textKindOf(name, first, encoding);
    if (!kind || !isReadableInPlace(kind)) {
      this.packed = (async function* () {
        yield first;
        yield* rest;
      })();
      return;
    }
    const text = (this.text = new LiveText(context, name, kind, null));
    await text.append(first);
    for await (const chunk of rest) await text.append(chunk);
  }
}
