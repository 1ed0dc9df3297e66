// Numbers the patterns of messages.
import { hasRoom, intern } from './intern';
import { ROW_RESULT, ROW_SIZE } from './layout';
import { maskMessage, pattern } from './mask';
import { outputEnd, writeRows } from './reread';

/** The id of a message's pattern in a dictionary: 0 for an empty one, and -1 if the message is refused. */
export function internPattern(dictionary: usize, from: usize, to: usize): i32 {
  const end = maskMessage(from, to);
  if (!end || !hasRoom(dictionary, 1, end - pattern)) return -1;
  return end > pattern ? intern(dictionary, pattern, end) : 0;
}

/** As `internRows`, where the one value of each row is its message, noting the id of that message's pattern. */
export function internPatterns(row: usize, end: usize, out: usize, limit: usize, dictionary: usize): usize {
  for (; row < end && writeRows(row, row + ROW_SIZE, out, limit) > row; row += ROW_SIZE) {
    const id = internPattern(dictionary, out, outputEnd);
    if (id < 0) break;
    store<i32>(row, id, ROW_RESULT);
  }
  return row;
}
