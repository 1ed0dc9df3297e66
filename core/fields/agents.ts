export interface AgentTraits {
  browser: string | null;
  os: string | null;
  bot: boolean;
}

let describe: ((agent: string) => AgentTraits) | null = null;

/** Must be awaited before `agentTraits`. The libraries are large, and most commands never need them. */
export async function loadAgentLibraries(): Promise<void> {
  if (describe) return;
  const [{ default: bowser }, { isbot }] = await Promise.all([import('bowser'), import('isbot')]);
  describe = (agent) => {
    const parser = bowser.getParser(agent, true);
    return { browser: parser.getBrowserName() || null, os: parser.getOSName() || null, bot: isbot(agent) };
  };
}

/** The libraries' patterns are slow on long text, and no real agent is longer. */
export const LONGEST_AGENT = 512;

const remembered = new Map<string, AgentTraits>();

export function agentTraits(agent: string): AgentTraits {
  let traits = remembered.get(agent);
  if (!traits) {
    if (!describe) throw new Error('The libraries that know agents have not been loaded');
    if (remembered.size >= 50_000) remembered.clear();
    remembered.set(agent, (traits = describe(agent)));
  }
  return traits;
}
