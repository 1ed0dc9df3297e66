import type { FieldSurvey } from '../../core/api/queries';
import { derivableFrom } from '../../core/fields/fields';
import { surveyOf } from '../../core/fields/survey';
import type { LogData } from '../log-data';
import { displayRows } from '../rows/display-rows';

/** Enough to tell a share within about two points. */
const SAMPLE_ROWS = 2000;
const LONGEST_VALUE = 200;

/** One row from each equal stretch. Its place there varies, or a log that repeats itself would show one kind of row. */
function spreadRows(total: number): Uint32Array {
  const count = Math.min(total, SAMPLE_ROWS);
  const startOf = (stretch: number): number => Math.floor((stretch * total) / count);
  let random = 1;
  return new Uint32Array(count).map((_, stretch) => {
    random = (Math.imul(random, 1664525) + 1013904223) >>> 0;
    return startOf(stretch) + Math.floor((random / 2 ** 32) * (startOf(stretch + 1) - startOf(stretch)));
  });
}

/** How the log's first `total` rows use their fields. */
export async function surveyRows(data: LogData, total: number): Promise<FieldSurvey> {
  const survey = surveyOf(await displayRows(data, spreadRows(total), LONGEST_VALUE), total);
  // Rows may have far more columns than a log lists.
  const names = new Set([...data.fields, ...derivableFrom(data.fields)]);
  return { ...survey, fields: survey.fields.filter(({ name }) => names.has(name)) };
}
