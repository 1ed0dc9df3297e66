/** `library`: a frame in the runtime or a framework, which is seldom where the fault lies. */
export type TraceLine = 'cause' | 'frame' | 'library' | 'text';

const FRAME = /^\s+(?:at |File "|from |#\d+ |\.\.\. \d+ (?:more|common))|^#\d+ |^\s+\/\S+\.go:\d+/;
const LIBRARY =
  /^\s+(?:\.\.\. |at (?:javax?|jdk|sun|scala|kotlinx?|jakarta|System|Microsoft|org\.(?:springframework|apache|eclipse|hibernate)|io\.netty)\.)|node_modules|\bnode:|site-packages|\/vendor\//;
const CAUSE = /^\s*(?:Caused by:|Suppressed:|Traceback |--->|panic:)|^[\w.$]*(?:Exception|Error)\b/;

/** Knows the traces of Java, .NET, Node, Python, Ruby, PHP and Go. */
export function kindOfLine(line: string): TraceLine {
  if (FRAME.test(line)) return LIBRARY.test(line) ? 'library' : 'frame';
  return CAUSE.test(line) ? 'cause' : 'text';
}
