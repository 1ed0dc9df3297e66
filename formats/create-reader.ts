import { AnyLineReader } from './any-line';
import { BASE_FILE, FORMAT_FILE, PARSER, PATTERN_FILE } from './choice';
import type { Corrected, FormatChoice } from './choice';
import type { Environment, Reader } from './format';
import { InsideReader } from './learn/inside';
import { OtherFormats } from './learn/other-formats';
import { plain } from './plain';
import { formatNamed, OTHER_FORMATS } from './registry';
import { baseEnvironment, correctedReader } from './user/base-reader';
import type { Definition, PatternDefinition } from './user/definition';
import { parserReader } from './user/parser-module';
import type { ParserSettings } from './user/parser-module';
import { patternReader } from './user/pattern-reader';
import { logFormat } from './web/log-format';

type Chosen = Pick<FormatChoice, 'name' | 'settings' | 'isDetected'>;

function builtInReader({ name, settings, isDetected }: Chosen, outer: Environment): Reader {
  // Asked for by name, plain lines are left as they are.
  if (name === plain.name && !isDetected) return plain.reader(null, outer);
  const environment = { ...outer };
  const others = new OtherFormats(OTHER_FORMATS, environment);
  environment.inside = new InsideReader(others, environment);
  const main = formatNamed(name).reader(settings, environment);
  return isDetected
    ? new AnyLineReader(name, main, others, { w3c: formatNamed('w3c'), csv: formatNamed('csv') })
    : main;
}

async function readerOf(choice: Chosen, environment: Environment): Promise<Reader> {
  const { name, settings } = choice;
  if (name === FORMAT_FILE || name === PATTERN_FILE)
    return patternReader(settings as Definition | PatternDefinition, environment);
  if (name === BASE_FILE) {
    const { definition, base } = settings as Corrected;
    const inner = baseEnvironment(definition, environment);
    return correctedReader(await readerOf(base, inner), definition, inner);
  }
  if (name === logFormat.name) return logFormat.reader(settings as string, environment);
  if (name === PARSER) return parserReader(settings as ParserSettings, environment);
  return builtInReader(choice, environment);
}

export function createReader(
  choice: Chosen & Partial<Pick<FormatChoice, 'facts' | 'dateOrder'>>,
  environment: Environment,
): Promise<Reader> {
  const { facts, dateOrder = facts?.dates?.order } = choice;
  return readerOf(choice, { ...environment, facts, dateOrder });
}
