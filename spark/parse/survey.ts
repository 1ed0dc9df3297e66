// The first pass over the files. It counts the lines of each split, and finds the W3C directives among them.
import { IS_BLANK, IS_DIRECTIVE, IS_LAYOUT_DIRECTIVE } from './lines';
import type { ClusterFile } from './list-files';
import type { Parsing } from './parsing';

export interface Split {
  block: number;
  /** The number that Spark gives its first line, and that line's number in the file. */
  position: number;
  line: number;
  lines: number;
}

export interface SurveyedFile extends ClusterFile {
  splits: Split[];
  lines: number;
  /** Lines that are not blank, and those of them that are directives if this is a W3C file. */
  nonBlank: number;
  directiveCount: number;
  directives: { line: number; text: string }[];
  /** The first line that is neither. */
  first: { line: number; text: string } | null;
  textSize: number;
  recoded: boolean;
}

type Found = { position: number; text: string };
type Counts = [source: number, uri: string, block: number, position: number, ...counts: number[]];

const MAX_TEXT_LENGTH = 32_768;

export async function survey(parsing: Parsing, files: ClusterFile[], lines: string): Promise<SurveyedFile[]> {
  const found = `struct(position, substr(raw, 1, ${MAX_TEXT_LENGTH}) AS text)`;
  const rows = await parsing.query(`SELECT
    first(IF(block = 0 AND NOT blank AND NOT directive, ${found}, NULL), true),
    collect_list(IF(directive AND ${IS_LAYOUT_DIRECTIVE}, ${found}, NULL)),
    source, uri, block, min(position), count(*), count_if(NOT blank), count_if(directive), sum(size), count_if(recoded)
    FROM (SELECT *, ${IS_BLANK} AS blank, ${IS_DIRECTIVE} AS directive FROM ${lines})
    GROUP BY source, uri, block`);
  const empty = { lines: 0, nonBlank: 0, directiveCount: 0, first: null, textSize: 0, recoded: false };
  const surveyed = new Map<string, SurveyedFile>(
    files.map((file) => [`${file.source} ${file.uri}`, { ...file, ...empty, splits: [], directives: [] }]),
  );
  const splits = (rows as [Found | null, Found[], ...Counts][]).sort((a, b) => a[4] - b[4]);
  for (const [
    first,
    directives,
    source,
    uri,
    block,
    position,
    count,
    nonBlank,
    directiveCount,
    size,
    recoded,
  ] of splits) {
    const file = surveyed.get(`${source} ${uri}`);
    if (!file) continue;
    const line = file.lines + 1;
    const placed = ({ position: at, text }: Found): { line: number; text: string } => ({
      line: line + at - position,
      text,
    });
    file.splits.push({ block, position, line, lines: count });
    for (const directive of directives.sort((a, b) => a.position - b.position))
      file.directives.push(placed(directive));
    file.first ??= first && placed(first);
    file.lines += count;
    file.nonBlank += nonBlank;
    file.directiveCount += directiveCount;
    file.textSize += size;
    file.recoded ||= recoded > 0;
  }
  return [...surveyed.values()];
}
