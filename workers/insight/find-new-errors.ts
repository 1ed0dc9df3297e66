import type { CodedColumn } from '../columns/column-kinds';
import type { LogData } from '../log-data';
import type { Finding } from './detect/counts';
import { gather } from './detect/gather';
import { newErrorJudge } from './detect/new-errors';
import { addEarlier, messageHistories, routeHistories } from './error-histories';
import type { Counted } from './series';

/** Each costs a search of all earlier errors. */
const MOST_CHECKED = 12;

/** Adds the new errors to the other findings. Only those that would be reported are worth checking. */
export async function withNewErrors(
  data: LogData,
  all: Counted[],
  routes: CodedColumn,
  others: Finding[],
): Promise<Finding[]> {
  const findings = [...others];
  for (const series of all) {
    const judge = newErrorJudge(series);
    findings.push(...routeHistories(series, routes).flatMap((history) => judge(history) ?? []));
    if (!series.source.hasLevels) continue;
    const suspects = new Map(
      (await messageHistories(data, series)).map((history) => [judge(history), history]),
    );
    const reported = gather([...findings, ...[...suspects.keys()].filter((finding) => finding !== null)])
      .flatMap((group) => group.findings.flatMap((finding) => suspects.get(finding) ?? []))
      .slice(0, MOST_CHECKED);
    if (reported.length > 0) await addEarlier(data, series, reported);
    findings.push(...reported.flatMap((history) => judge(history) ?? []));
  }
  return findings;
}
