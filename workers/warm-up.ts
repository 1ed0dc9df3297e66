import { agentTraits, loadAgentLibraries } from '../core/fields/agents';
import { chooseFormat } from '../formats/choose';
import { formatNamed } from '../formats/registry';

/** Runs the code that a log's first rows will need, so that it is loaded and compiled by then. */
export async function warmUp(): Promise<void> {
  for (const name of ['w3c', 'json', 'app']) await chooseFormat(formatNamed(name).samples[0].split('\n'), {});
  await loadAgentLibraries();
  // A pattern is compiled on its second use.
  for (const version of [1, 2, 3])
    agentTraits(
      `Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/${version}.0 Safari/537.36`,
    );
}
