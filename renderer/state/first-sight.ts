// Which of a wide log's own fields are worth a facet or a column, judged by their values in some entries.
import type { FieldSurvey, FieldUse, Row } from '../../core/api/queries';
import { declaredField, fieldType } from '../../core/fields/fields';
import { isWideLog, SOURCE, standardColumns } from './default-fields';

/** Numbers that name something, and whose average would mean nothing. */
const LABEL = /(?:^|[^a-z])(?:id|[pugt]id|port|code|status|version|zip)$/i;
const CAMEL_LABEL = /[a-z](?:Id|ID|Port|Code|Status|Version)$/;
const PROCESS = /(?:^|[^a-z])[pugt]id$/i;
/** Names of what people most often split a log by. */
const KIND = /(?:event|action|type|kind|outcome|result|state|env|region|tenant|queue|operation|category)$/i;

/** So few values are better listed than put into ranges. */
const FEW_VALUES = 12;
const MOST_VALUES = 40;
const LONGEST_FACET_VALUE = 100;
const MOST_FACETS = 4;

/** Whether a field is an amount, which is best seen in ranges. */
export const isAmount = ({ name, count, numbers, distinct }: FieldUse): boolean =>
  numbers * 2 > count && distinct > FEW_VALUES && !LABEL.test(name) && !CAMEL_LABEL.test(name);

/** Above 0 for a field that splits the entries into a few groups; the more of them it covers, and the more evenly, the higher. */
function splitScore({ name, count, numbers, distinct, commonest }: FieldUse, entries: number): number {
  // A program may have hundreds of loggers, and the busiest are still worth a look.
  if (distinct > Math.min(SOURCE.test(name) ? Infinity : MOST_VALUES, count / 3)) return 0;
  if (numbers === count && PROCESS.test(name)) return 0;
  const evenness = Math.sqrt(1 - commonest / count);
  const byName = SOURCE.test(name) ? 2 : KIND.test(name) ? 1.5 : 1;
  const byValues = (distinct > FEW_VALUES ? 0.6 : 1) * (numbers * 2 > count ? 0.4 : 1);
  // What lies deep in a record tends to be detail.
  return ((count / entries) * evenness * byName * byValues) / (1 + 0.1 * name.split('.').length);
}

/** The log's own fields that at least this share of the entries have, those that split them best first. */
function candidates(
  { fields, entries }: FieldSurvey,
  share: number,
): { splits: FieldUse[]; amounts: FieldUse[] } {
  const own = fields.filter(
    ({ name, count }) => fieldType(name) === 'any' && !declaredField(name) && count >= share * entries,
  );
  const score = (use: FieldUse): number => splitScore(use, entries);
  return {
    splits: own.filter((use) => score(use) > 0 && !isAmount(use)).sort((a, b) => score(b) - score(a)),
    amounts: own.filter(isAmount).sort((a, b) => b.count - a.count),
  };
}

export function pickFacets(survey: FieldSurvey, fields: string[]): string[] {
  if (!isWideLog(fields)) return [];
  const { splits, amounts } = candidates(survey, 0.3);
  const short = splits.filter(({ longest }) => longest <= LONGEST_FACET_VALUE);
  return [...short.slice(0, MOST_FACETS), ...amounts.slice(0, 1)].map(({ name }) => name);
}

/** In characters: the room for columns in a small window, what a message needs of it, and a usual standard column. */
const ROOM = { all: 105, message: 45, standard: 13 };
const WIDEST_COLUMN = 24;

export function pickColumns(glance: FieldSurvey, fields: string[], rows: Row[]): string[] {
  if (!isWideLog(fields)) return [];
  const { splits, amounts } = candidates(glance, 0.7);
  // A field that was found inside the message is in view already.
  const isInMessage = (name: string): boolean =>
    rows.filter(({ fields }) => String(fields.message ?? '').includes(name)).length * 2 > rows.length;
  let room =
    ROOM.all -
    standardColumns(fields).length * ROOM.standard -
    (fields.includes('message') ? ROOM.message : 0);
  // What wrote an entry is worth its room, however long its name.
  const source = splits.find(({ name }) => SOURCE.test(name));
  const others = splits.filter((use) => use !== source);
  const picked = [];
  for (const use of [source ?? [], others.slice(0, 3), amounts.slice(0, 2), others.slice(3)].flat()) {
    const width = Math.max(use.name.length, use.longest) + 3;
    if (use !== source && (width > Math.min(room, WIDEST_COLUMN) || isInMessage(use.name))) continue;
    picked.push(use.name);
    room -= width;
  }
  return picked;
}
