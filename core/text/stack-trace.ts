/** `library`: a frame in the runtime or a framework, which is seldom where the fault lies. `root`: the cause of the causes. */
export type TraceLine = 'root' | 'cause' | 'frame' | 'library' | 'text';

const FRAME = /^\s+(?:at |File "|from |#\d+ |\.\.\. \d+ (?:more|common))|^#\d+ |^\s+\/\S+\.go:\d+/;
const LIBRARY =
  /^\s+(?:\.\.\. |at (?:[\w.@-]*\/+)?(?:javax?|jdk|sun|com\.(?:sun|zaxxer|fasterxml|mysql)|scala|kotlinx?|jakarta|akka|reactor|System|Microsoft|org\.(?:springframework|apache|eclipse|hibernate|jboss|junit|postgresql)|io\.(?:netty|undertow))\.)|node_modules|\bnode:|(?:site|dist)-packages|\/lib\/python\d|\/(?:vendor|gems|go\/src|pkg\/mod)\//;
/** Java, .NET and Node print a cause after what it caused. */
const LATER_CAUSE = /^Caused by:|^\s*(?:--->|\[cause\]:)| ---> /;
const EXCEPTION = /^(?:Next )?[\w.$\\]*(?:Exception|Error)\b|^panic:/;
const OTHER_HEAD = /^\s*(?:Caused by:|Suppressed:|Traceback )/;
const PYTHON_FRAME = /^\s+File "/;

/** What each line of a text is. Knows the traces of Java, .NET, Node, Python, Ruby, PHP and Go. */
export function kindsOfLines(lines: string[]): TraceLine[] {
  const kinds: TraceLine[] = [];
  const chain: number[] = [];
  let [later, inPython] = [-1, false];
  lines.forEach((whole, at) => {
    const line = whole.slice(0, 500);
    // Python quotes a frame's source under it.
    if (inPython && /^ {4}/.test(line) && !PYTHON_FRAME.test(line)) return kinds.push(kinds[at - 1]);
    if (FRAME.test(line)) {
      inPython = PYTHON_FRAME.test(line);
      return kinds.push(LIBRARY.test(line) ? 'library' : 'frame');
    }
    if (LATER_CAUSE.test(line)) later = at;
    const isException = later === at || EXCEPTION.test(line) || (inPython && /^\w/.test(line));
    if (isException) chain.push(at);
    inPython = false;
    kinds.push(isException || OTHER_HEAD.test(line) ? 'cause' : 'text');
  });
  // Python and PHP print the root first.
  const root = later >= 0 ? later : chain.length > 1 ? chain[0] : -1;
  if (root >= 0) kinds[root] = 'root';
  return kinds;
}
