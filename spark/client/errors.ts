import { SluiceError } from '../../core/api/errors';

/** Both count from 1. A column counts code points. */
export interface Position {
  line: number;
  column: number;
}

/** A statement that Spark refused, or whose job failed. */
export class StatementError extends SluiceError {
  constructor(
    message: string,
    /** Such as `PATH_NOT_FOUND` or `UNRESOLVED_COLUMN.WITH_SUGGESTION`. */
    readonly errorClass: string | null,
    readonly position: Position | null,
  ) {
    super('input', message);
  }
}

const MAX_MESSAGE_LENGTH = 1000;

/** Where Spark's message ends, and the statement, the plan or a stack trace begins. */
const MESSAGE_END =
  /\s*SQLSTATE: \w{5}|; line \d+ pos \d+|\s*\(line \d+, pos \d+\)|;\n|\n+== |\n\s+at |\n+(?:Driver|JVM) stacktrace/;

function bareMessage(text: string): string {
  const words = text
    .split(MESSAGE_END, 1)[0]
    .replace(/^Job aborted due to stage failure: .*? \(TID \d+\) \([^)]*\): /, '')
    .replace(/^\s*(?:(?:\w+\.)+\w+(?:Exception|Error): )*(?:\[[A-Z_\d.]+\] )?/, '')
    .trim();
  return words.length > MAX_MESSAGE_LENGTH ? `${words.slice(0, MAX_MESSAGE_LENGTH)}…` : words;
}

function positionIn(text: string): Position | null {
  // The parser and the analyser count columns from 0; a failure while running counts from 1.
  const found = /(?:; |\()line (\d+),? pos(ition)? (\d+)[;)]/.exec(text);
  return found && { line: Number(found[1]), column: Number(found[3]) + (found[2] ? 0 : 1) };
}

/** `messages` are those of the failure and of its causes, outermost first. */
export function statementError(messages: string[], errorClass: string | undefined): StatementError {
  const [outer, cause] = [messages[0], messages[messages.length - 1]].map(bareMessage);
  const message = outer.includes(cause) ? outer : `${outer} ${cause}`.trim();
  const named = errorClass ?? /\[([A-Z][A-Z_\d.]+)\] /.exec(messages[0])?.[1] ?? null;
  return new StatementError(message || 'Spark failed, and gave no reason.', named, positionIn(messages[0]));
}
