// What a list of fields says about how often each occurs.
import type { FieldSurvey } from '../../core/api/queries';
import { isTimeUnit } from '../../core/time/zone';
import { declaredField } from '../../core/fields/fields';
import { countOf, formatCount, formatShare } from './quantities';

/** A log that has grown since the survey has only been sampled. */
const isPartial = (survey: FieldSurvey, rows: number): boolean => survey.isSample || survey.rows < rows;

export function fieldNote(field: string, survey: FieldSurvey, rows: number): string | undefined {
  const usage = survey.fields.find(({ name }) => name === field);
  if (!usage) {
    const isCounted = !isTimeUnit(field) && declaredField(field)?.source !== 'entry';
    return isCounted ? (isPartial(survey, rows) ? 'not in the sample' : '0') : undefined;
  }
  const kind = !declaredField(field) && usage.numbers * 2 > usage.count ? 'number · ' : '';
  if (!isPartial(survey, rows)) return kind + formatCount(usage.count);
  const share = usage.count / survey.entries;
  // A sample cannot tell tenths of a common field's share.
  return `${kind}~${formatShare(share < 0.1 ? share : Math.round(share * 100) / 100).replace('<', '')}`;
}

export const surveyNote = (survey: FieldSurvey, rows: number): string =>
  isPartial(survey, rows)
    ? `Share of the whole log, from a sample of ${countOf(survey.entries, 'entry', 'entries')}`
    : `Entries with the field, of all ${formatCount(survey.entries)} in the log`;
