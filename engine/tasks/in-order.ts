/** Prevents unhandled rejections from promises that will be awaited later. */
export function awaitLater(...promises: Promise<unknown>[]): void {
  for (const promise of promises) promise.catch(() => {});
}

/** Runs tasks a few at a time, and gives their results in order. `ahead` bounds the results that wait. */
export async function* inOrder<T, R>(
  items: Iterable<T>,
  ahead: number,
  run: (item: T) => Promise<R>,
): AsyncGenerator<R> {
  const running: Promise<R>[] = [];
  for (const item of items) {
    const result = run(item);
    awaitLater(result);
    running.push(result);
    if (running.length > ahead) yield await (running.shift() as Promise<R>);
  }
  for (const result of running) yield await result;
}

/** `[from, to)` in pieces of at most `size`. */
export function* ranges(from: number, to: number, size: number): Generator<[from: number, to: number]> {
  for (let at = from; at < to; at += size) yield [at, Math.min(at + size, to)];
}
