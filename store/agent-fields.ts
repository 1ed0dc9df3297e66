import type { Value } from '../core/fields/fields';

export type AgentTraits = Record<string, Value>;

let describe: ((agent: string) => AgentTraits) | null = null;

/** Must be awaited before `agentTraits`. The libraries are large, and most commands never need them. */
export async function loadAgentFields(): Promise<void> {
  if (describe) return;
  const [{ default: bowser }, { isbot }] = await Promise.all([import('bowser'), import('isbot')]);
  describe = (agent) => {
    const parser = bowser.getParser(agent, true);
    return { browser: parser.getBrowserName() || null, os: parser.getOSName() || null, bot: isbot(agent) };
  };
}

/** The libraries' patterns are slow on long text, and no real agent is longer. */
export const LONGEST_AGENT = 512;

const NONE: AgentTraits = { browser: null, os: null, bot: null };
const remembered = new Map<string, AgentTraits>();

export function agentTraits(agent: Value): AgentTraits {
  if (typeof agent !== 'string' || agent === '' || !describe) return NONE;
  const start = agent.slice(0, LONGEST_AGENT);
  let traits = remembered.get(start);
  if (!traits) {
    if (remembered.size >= 50_000) remembered.clear();
    remembered.set(start, (traits = describe(start)));
  }
  return traits;
}
