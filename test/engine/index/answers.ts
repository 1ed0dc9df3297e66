import { withLog } from '../../support/engine';

const FILTERS = [
  '',
  'is:error',
  'timeout OR status:404',
  'duration>50 -method:GET',
  'agent:*curl*',
  '-status:404',
];
const SORTS = [
  null,
  { field: 'duration', descending: true },
  { field: 'path' },
  { field: 'time' },
  { field: 'duration' },
];
const GROUPS = [
  { by: ['route'] },
  { by: ['client'], measures: [] },
  { by: ['status', 'hour'], sort: 'p95' },
  { by: ['agent'], sort: 'clients' },
];

/** All that the window could show of a log, and how the engine came by it. */
export function answersOf(paths, options = {}) {
  const ask = async ({ engine, id, status, filter: parse, exported }) => {
    const { rows, fields, from, to, zone, warnings, files, complete, unparsed } = status;
    const answers = { status: { rows, fields, from, to, zone, warnings, files, complete, unparsed } };
    for (const [at, text] of FILTERS.entries()) {
      const filter = text ? parse(text) : null;
      const group = GROUPS[at % GROUPS.length];
      const order = { filter, sort: SORTS[at % SORTS.length] };
      const sought = parse('is:error');
      answers[text] = await Promise.all([
        engine.summary(id, { filter }),
        engine.timeline(id, { filter, zone, buckets: 40 }),
        engine.histogram(id, { filter }),
        group.by.every((name) => name === 'hour' || fields.includes(name)) &&
          engine.group(id, { filter, zone, ...group }),
        engine.group(id, { filter, zone, by: ['parse', 'hour'], measures: [] }),
        engine.rows(id, { ...order, offset: 0, limit: 30 }),
        engine.rows(id, { ...order, offset: 500, limit: 400 }),
        engine.rows(id, { filter, context: 1, offset: 10, limit: 30 }),
        engine.errorMarks(id, { ...order, slices: 17 }),
        engine.find(id, { ...order, sought, position: 321, direction: 'previous' }),
        engine.locate(id, { ...order, target: { id: 77 } }),
      ]);
    }
    answers.export = String(await exported('jsonl'));
    return { answers, ...engine.diagnostics(id), rows };
  };
  return withLog(paths, ask, options);
}
