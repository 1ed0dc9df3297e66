import { setImmediate as nextTurn } from 'node:timers/promises';
import { AGENT_FIELDS } from '../../core/fields/fields';
import { formatCount } from '../../core/text/quantity-text';
import type { Work } from '../../engine/tasks/growing-cache';
import { agentTraits, loadAgentFields, LONGEST_AGENT } from '../../store/agent-fields';
import type { Session } from '../client/session';
import type { ParsedTable } from '../parsed-table';
import { newViewName } from './cached-view';
import type { Limits } from './tuning';

const AGENT = `left(agent, ${LONGEST_AGENT})`;

/** The libraries that know agents run only here. So the cluster is told their verdicts, and given a join to add. */
export async function agentJoin(
  log: { session: Session; table: ParsedTable; limits: Limits; warn(warning: string): void },
  work: Work,
): Promise<string> {
  const { mostAgents } = log.limits;
  const [{ rows }] = await Promise.all([
    log.session.query(
      `SELECT ${AGENT} FROM ${log.table.view} WHERE agent IS NOT NULL GROUP BY 1 ORDER BY count(*) DESC, 1 LIMIT ${mostAgents + 1}`,
      work,
    ),
    loadAgentFields(),
  ]);
  const verdicts: (string | null)[][] = [];
  for (const [agent] of rows.slice(0, mostAgents) as string[][]) {
    const traits = agentTraits(agent);
    verdicts.push([agent, ...AGENT_FIELDS.map((field) => traits[field]?.toString() ?? null)]);
    if (verdicts.length % 200 === 0) await nextTurn();
    work.signal.throwIfAborted();
  }
  const view = newViewName('agents');
  await log.session.upload(
    view,
    ['agent', ...AGENT_FIELDS].map((name) => `sluice_${name}`),
    verdicts,
    work,
  );
  if (rows.length > mostAgents) {
    log.warn(
      `The log has over ${formatCount(mostAgents)} different agents. Filters, groups and SQL know the browser, os and bot of the commonest only.`,
    );
  }
  return `LEFT JOIN (SELECT /*+ BROADCAST */ * FROM ${view}) ON ${AGENT} = sluice_agent`;
}
