import type { Dialect, DialectSetup } from '../dialect';
import { AccessDialect } from './access';
import { FormatFileDialect } from './format-file';
import { JsonDialect } from './json';
import { LogFormatDialect } from './log-format';
import { W3cDialect } from './w3c';

export type DialectMaker = (setup: DialectSetup) => Dialect;

const access: DialectMaker = (setup) => new AccessDialect(setup);

const plain: DialectMaker = () => ({
  learnsLater: false,
  shapeOf: () => "''",
  learn: () => {},
  recipeColumns: () => [[]],
  compile: (entry) => entry.set({ message: 'raw' }),
});

/** The formats that a cluster can read, by name. */
export const DIALECTS: ReadonlyMap<string, DialectMaker> = new Map([
  ['w3c', (setup) => new W3cDialect(setup)],
  ['common', access],
  ['combined', access],
  ['json', (setup) => new JsonDialect(setup)],
  ['log-format', (setup) => new LogFormatDialect(setup)],
  ['format-file', (setup) => new FormatFileDialect(setup)],
  ['plain', plain],
]);
