// The source folders, and the others that each may import. See docs/architecture.md.

const BELOW_ENGINE = ['formats', 'store', 'core'];

/** `types` are folders of which only types may be imported: their code runs on another thread. */
export const ROOMS = {
  core: { imports: [] },
  store: { imports: ['core'] },
  formats: { imports: ['store', 'core'] },
  workers: { imports: BELOW_ENGINE },
  engine: { imports: BELOW_ENGINE, types: ['workers'] },
  spark: { imports: ['engine', ...BELOW_ENGINE], types: ['workers'] },
  host: { imports: ['spark', 'engine', ...BELOW_ENGINE] },
  cli: { imports: ['host', 'spark', 'engine', ...BELOW_ENGINE] },
  electron: { imports: ['host', 'store', 'core'] },
  renderer: { imports: ['core'] },
};
