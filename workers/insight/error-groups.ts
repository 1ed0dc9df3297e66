// The distinct errors are the patterns of the log's errors, but for one case. A message such as "request completed"
// does not say what failed, so its failed requests are parted by method, route and status.
import { BLANK, isTracePattern, namesException, PATTERN, requestPattern } from '../../core/fields/pattern';
import { isRequestPattern, joinTokens, tokensSource } from '../../core/fields/pattern-tokens';
import type { Tokens } from '../../core/fields/pattern-tokens';
import { writeEquals } from '../../core/filter/write';
import { columnOf } from '../columns/column';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn } from '../columns/column-kinds';
import type { LogData, ShardView } from '../log-data';
import { visitRows } from '../query/selection';
import type { Selection } from '../query/selection';
import { foldPatterns } from './fold-patterns';
import type { Template } from './fold-patterns';
import { patternGroups } from './pattern-groups';
import type { Groups } from './pattern-groups';
import { addTo } from './pattern-shapes';
import { exactTerm } from './pattern-terms';

/** The failed requests with one message, method and status. */
interface Failures {
  group: number;
  method: string | null;
  status: number;
  /** For each route, the group that it is given. */
  routes: Map<string, number>;
}

const FIRST_FAILING = 400;
/** A regular expression is tried on all the other routes, so only the largest few groups get one. */
const MOST_REGEXES = 200;
const NO_MESSAGE: Template = { pattern: '', label: '(no message)', term: writeEquals(PATTERN, null) };

const namesFault = ({ label }: Template): boolean =>
  isRequestPattern(label) || isTracePattern(label) || namesException(label);

function sharedSegments(routes: string[]): Tokens {
  const [first, ...others] = routes.map((route) => route.split('/'));
  return {
    tokens: first.map((segment, at) => (others.every((other) => other[at] === segment) ? segment : null)),
    marks: first.map((_, at) => (at < first.length - 1 ? '/' : '')),
  };
}

/** Folds the routes as the patterns of their requests would be, and adds a template for each that is left. */
function addRoutes(
  { method, status, routes }: Failures,
  message: Template,
  templates: Template[],
  hasMethods: boolean,
): void {
  const all = [...routes.keys()];
  const patterns = all.map((route) => String(requestPattern(method, route, status)));
  const templateOf = foldPatterns(patterns, true);
  const byTerm = new Map<string, string[]>();
  all.forEach((route, at) => addTo(byTerm, templateOf(patterns[at]).term, route));
  for (const own of byTerm.values()) {
    const shared = sharedSegments(own);
    for (const route of own) routes.set(route, templates.length);
    const isLarge = own.length * MOST_REGEXES >= all.length;
    const others = isLarge ? all.filter((route) => routes.get(route) !== templates.length) : [];
    const terms = [
      message.term,
      ...(hasMethods ? [writeEquals('method', method)] : []),
      exactTerm('route', own, others, isLarge ? tokensSource(shared, true) : null),
      writeEquals('status', status),
    ];
    const request = [method, joinTokens(shared, BLANK), status].filter(Boolean).join(' ');
    templates.push({ ...message, label: `${request}: ${message.label}`, term: `(${terms.join(' ')})` });
  }
}

export async function errorGroups(data: LogData, errors: Selection, built: BuiltColumns): Promise<Groups> {
  const groups = await patternGroups(data, errors, built, NO_MESSAGE);
  if (!data.fields.includes('path') || !data.fields.includes('status')) return groups;
  const routes = (await columnOf(data, 'route', built)) as CodedColumn;
  const methods = data.dictionary('method');
  const isParted = groups.templates.map((template) => !namesFault(template));
  const found = new Map<string, Failures>();

  /** A row's group. Until the routes are folded, this notes them. */
  function of(shard: ShardView): (row: number) => number {
    const [groupOf, codes, columns] = [groups.of(shard), routes.codes(shard), shard.columns];
    return (row) => {
      const [group, status] = [groupOf(row), columns.status[row] - 1];
      const route = isParted[group] && status >= FIRST_FAILING ? routes.value(codes[row]) : null;
      if (route === null) return group;
      const method = methods.value(columns.method[row]) as string | null;
      const key = `${group} ${status} ${columns.method[row]}`;
      const failures = found.get(key) ?? { group, method, status, routes: new Map<string, number>() };
      const known = failures.routes.get(String(route));
      if (known !== undefined) return known;
      found.set(key, failures);
      failures.routes.set(String(route), -1);
      return -1;
    };
  }

  visitRows(data, errors, (shard, rows) => rows.forEach(of(shard)));
  const templates = [...groups.templates];
  for (const failures of found.values()) {
    const message = groups.templates[failures.group];
    templates[failures.group] = {
      ...message,
      term: `(${message.term} -(has:route status>=${FIRST_FAILING}))`,
    };
    addRoutes(failures, message, templates, data.fields.includes('method'));
  }
  return { templates, of };
}
