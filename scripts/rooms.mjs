// The source folders, and the others that each may import. See docs/architecture.md.

const BELOW_ENGINE = ['formats', 'store', 'core'];

/**
 * `types` are folders of which only types may be imported: their code runs on another thread.
 * `without` names what is not there where the room's code runs: `node`, `electron` or `react`.
 */
export const ROOMS = {
  core: { imports: [], without: ['node', 'electron', 'react'] },
  store: { imports: ['core'], without: ['electron'] },
  formats: { imports: ['store', 'core'], without: ['electron'] },
  workers: { imports: BELOW_ENGINE, without: ['electron'] },
  engine: { imports: BELOW_ENGINE, types: ['workers'], without: ['electron'] },
  spark: { imports: ['engine', ...BELOW_ENGINE], types: ['workers'], without: ['electron'] },
  host: { imports: ['spark', 'engine', ...BELOW_ENGINE], without: ['electron'] },
  cli: { imports: ['host', 'spark', 'engine', ...BELOW_ENGINE] },
  electron: { imports: ['host', 'store', 'core'] },
  renderer: { imports: ['core'], without: ['node', 'electron'] },
};

/** The renderer's layers from the bottom. Each may import its own entries and those of the layers before it. */
export const RENDERER_LAYERS = [
  ['connection', 'browser', 'text', 'styles'],
  ['state'],
  ['controls'],
  ['actions'],
  ['grid', 'charts'],
  ['panels'],
  ['frame'],
  ['main'],
];

/** The renderer's files that may ask whether a log is on a cluster. The others ask what it can do. */
export const CLUSTER_AWARE = [
  'renderer/actions/opening.ts',
  'renderer/frame/cluster.tsx',
  'renderer/panels/dialogs/connect-*',
  'renderer/state/abilities.ts',
  'renderer/state/open-log.ts',
  'renderer/text/log-name.ts',
];
