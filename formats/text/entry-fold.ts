/**
 * Reduces an entry's lines to a state. `continues` is asked once for each line of a growing entry, so the state
 * is carried on from the call before, and an entry of thousands of lines still takes linear time.
 */
export function entryFold<State>(
  start: State,
  step: (state: State, line: string) => State,
): (entry: readonly string[]) => State {
  let known: readonly string[] = [];
  let first: string | undefined;
  let count = 0;
  let state = start;
  return (entry) => {
    if (entry !== known || entry[0] !== first || entry.length < count)
      [known, first, count, state] = [entry, entry[0], 0, start];
    while (count < entry.length) state = step(state, entry[count++]);
    return state;
  };
}
