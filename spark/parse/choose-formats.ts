// Gives each file a format. Fetching a file's first lines (its head) costs a Spark job, so only some files are
// sampled, and each of the others takes the format of a sampled file that begins in the same way.
import { inOrder } from '../../engine/tasks/in-order';
import type { FormatChoice } from '../../formats/choice';
import { environmentOf } from '../../formats/file-clock';
import { scanJson } from '../../formats/text/json-scanner';
import { combined } from '../../formats/web/access';
import { fieldsOf } from '../../formats/web/w3c-header';
import { readHead } from './heads';
import type { Head } from './heads';
import { Unreadable } from './list-files';
import type { ClusterFile } from './list-files';
import type { Parsing } from './parsing';
import type { SurveyedFile } from './survey';

export type Heads = Map<string, Head | Unreadable>;

export interface LogFile extends SurveyedFile {
  choice: FormatChoice;
  head: Head | null;
}

const HEADS_PER_BATCH = 16;
const MAX_BATCHES = 8;
const CONCURRENT_JOBS = 4;

/** Adds the heads of some of the files, by URI. They are spread evenly, since formats change over time. */
export async function sampleHeads(parsing: Parsing, files: ClusterFile[], heads: Heads): Promise<void> {
  const step = Math.max(1, files.length / HEADS_PER_BATCH);
  const sample = Array.from(
    { length: Math.min(files.length, HEADS_PER_BATCH) },
    (_, at) => files[Math.floor(at * step)],
  );
  const read = async (file: ClusterFile): Promise<[string, Head | Unreadable]> => [
    file.uri,
    await readHead(parsing, file).catch((error) =>
      error instanceof Unreadable ? error : Promise.reject(error),
    ),
  ];
  await parsing.withWholeFiles(async () => {
    for await (const [uri, head] of inOrder(sample, CONCURRENT_JOBS, read)) heads.set(uri, head);
  });
}

/** The `#Fields` above a file's first row. */
function headerOf({ directives, first }: SurveyedFile): string | null {
  const above = directives.filter(({ line }) => line < (first?.line ?? Infinity));
  return above.map(({ text }) => fieldsOf(text.trimStart())).find(Boolean) ?? null;
}

const keysOf = (line: string): string | undefined =>
  scanJson(line)
    ?.pairs.map(({ key }) => key)
    .join('\n');

/** Tells whether a file begins as the one with this head does. */
function similarityTest(
  parsing: Parsing,
  { choice: { name, settings }, lines }: Head,
): (file: SurveyedFile) => boolean {
  if (name === 'log-format' || name === 'format-file') return () => true;
  if (name === 'plain') return () => parsing.request.format !== undefined;
  if (name === 'w3c') {
    const { assumed, fields } = settings as { assumed: unknown; fields: string };
    return (file) => !assumed && headerOf(file) === fields;
  }
  if (name === 'json') {
    const known = new Set(lines.flatMap((line) => keysOf(line) ?? []));
    return ({ first }) => known.has(keysOf(first?.text ?? '') ?? '');
  }
  const reader = combined.reader(settings as never, environmentOf(parsing.clock(0)));
  const templateOf = (line: string): string => JSON.stringify(reader.template?.(line) ?? null);
  const known = new Set(lines.slice(0, 50).map(templateOf));
  known.delete('null');
  return ({ first }) => known.has(templateOf(first?.text ?? ''));
}

/** Leaves out, with a warning, the files that cannot be read. */
export async function chooseFormats(
  parsing: Parsing,
  files: SurveyedFile[],
  heads: Heads,
): Promise<LogFile[]> {
  const borrowed = new Map<SurveyedFile, FormatChoice>();
  const tried = new Set<Head>();
  const undecided = (): SurveyedFile[] => files.filter((file) => !heads.has(file.uri) && !borrowed.has(file));
  for (let batch = 1; ; batch++) {
    for (const head of heads.values()) {
      if (head instanceof Unreadable || tried.has(head)) continue;
      tried.add(head);
      let isSimilar: ReturnType<typeof similarityTest> | undefined;
      for (const file of undecided()) {
        if ((isSimilar ??= similarityTest(parsing, head))(file)) borrowed.set(file, head.choice);
        await parsing.yieldIfDue();
      }
    }
    if (undecided().length === 0 || batch === MAX_BATCHES) break;
    await sampleHeads(parsing, undecided(), heads);
  }
  const fallback = [...tried][0]?.choice;
  const chosen = files.flatMap((file): LogFile[] => {
    const head = heads.get(file.uri) ?? null;
    if (head instanceof Unreadable) return (parsing.leaveOut(head.message), []);
    const choice = head?.choice ?? borrowed.get(file);
    if (!choice && fallback)
      parsing.warn(`The format of ${file.name} was not detected, but taken from the first file.`);
    return fallback ? [{ ...file, head, choice: choice ?? fallback }] : [];
  });
  if (chosen.length === 0) throw [...heads.values()][0];
  return chosen;
}
