// Groups findings into incidents.
import type { TimeRange } from '../../../core/api/queries';
import { MINUTE } from '../../../core/time/zone';
import { overlap, total } from './counts';
import type { Finding } from './counts';

export interface Group extends TimeRange {
  /** Worst first, and then the new errors. */
  findings: Finding[];
  impact: number;
}

const MOST_NEW_ERRORS = 2;

const lengthOf = ({ from, to }: TimeRange): number => to - from;
const isNew = ({ symptom }: Finding): boolean => symptom.measure === 'new';
const isFailure = ({ symptom }: Finding): boolean => symptom.measure.startsWith('failure');

function beginTogether(a: TimeRange, b: TimeRange, step: number): boolean {
  const slack = Math.max(3 * step, MINUTE, Math.min(lengthOf(a), lengthOf(b)) / 4);
  return Math.abs(a.from - b.from) <= slack;
}

/** What touches is one incident, unless it is a brief event in the middle of long trouble of another kind. */
function belongs(finding: Finding, group: Group): boolean {
  const { symptom, series } = finding;
  if (overlap(symptom, group) < -2 * series.step) return false;
  if (symptom.error?.isRoute && group.findings.some(isFailure)) return true;
  const [shorter, longer] = [lengthOf(symptom), lengthOf(group)].sort((a, b) => a - b);
  // An application's errors are also lines, so what moves in its log moves together.
  const isAlike = group.findings.some(
    (other) => other.symptom.measure === symptom.measure || (other.series === series && !series.isRequests),
  );
  return isAlike || shorter * 5 >= longer || beginTogether(symptom, group, series.step);
}

function explains(aside: Finding, group: Group): boolean {
  const { symptom, series } = aside;
  const failures = group.findings.find((other) => other.series === series && isFailure(other));
  const slack = Math.max(3 * series.step, MINUTE, lengthOf(group) / 20);
  if (symptom.from < group.from - slack) return false;
  if (isNew(aside) && failures) return symptom.from < group.to && aside.impact >= failures.impact / 5;
  return symptom.from <= group.from + (isNew(aside) ? 4 * slack : slack);
}

/** Of each measure in each source, the finding that says most. */
function distinct(group: Group): Finding[] {
  const sameAs = (finding: Finding): Finding[] =>
    group.findings.filter(
      ({ series, symptom }) => series === finding.series && symptom.measure === finding.symptom.measure,
    );
  const isMostOf = ({ symptom }: Finding): boolean => lengthOf(symptom) * 2 > lengthOf(group);
  const measures = group.findings.filter(
    (finding) => !isNew(finding) && finding === (sameAs(finding).find(isMostOf) ?? sameAs(finding)[0]),
  );
  const byImpact = (a: Finding, b: Finding): number => b.impact - a.impact;
  // Where more requests come or fail, the causes say on which routes.
  const hasRoutes = measures.some((finding) => isFailure(finding) || finding.symptom.measure === 'rate');
  const errors = group.findings
    .filter((finding) => isNew(finding))
    .filter(({ symptom }) => !symptom.error?.isRoute || !hasRoutes)
    .sort(byImpact);
  const worst = errors.filter(({ impact }) => impact * 5 >= errors[0].impact).slice(0, MOST_NEW_ERRORS);
  return [...measures.sort(byImpact), ...worst];
}

/** Warnings come before trouble and outlast it, and a route fails now and then. They bound only what they alone show. */
const isVague = ({ symptom }: Finding): boolean =>
  symptom.measure === 'warnings' || symptom.error?.isRoute === true;

/** Worst first. The clearest finding of each sets its bounds. */
export function gather(findings: Finding[]): Group[] {
  const groups: Group[] = [];
  const clearestFirst = findings
    .filter(({ isAside }) => !isAside)
    .sort((a, b) => +isVague(a) - +isVague(b) || b.evidence - a.evidence);
  for (const finding of clearestFirst) {
    const { from, to } = finding.symptom;
    const group = groups.find((other) => belongs(finding, other));
    if (!group) {
      groups.push({ from, to, findings: [finding], impact: 0 });
      continue;
    }
    group.findings.push(finding);
    if (isVague(finding) && !isVague(group.findings[0])) continue;
    if (overlap(finding.symptom, group) * 2 >= to - from) continue;
    [group.from, group.to] = [Math.min(from, group.from), Math.max(to, group.to)];
  }
  for (const aside of findings.filter(({ isAside }) => isAside))
    groups.find((group) => explains(aside, group))?.findings.push(aside);
  for (const group of groups) {
    group.findings = distinct(group);
    // A new error's entries are among the failures.
    const counted = group.findings.filter((finding) => !isNew(finding) || !group.findings.some(isFailure));
    group.impact = total(counted.map(({ impact }) => impact));
  }
  return groups.sort((a, b) => b.impact - a.impact);
}
