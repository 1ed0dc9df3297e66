import fc from 'fast-check';
import { MEASURES } from '../../core/api/queries';
import { OPTIONAL_DERIVED, fieldType } from '../../core/fields/fields';
import { TIME_UNITS } from '../../core/time/zone';

export const ZONES = ['UTC', 'Europe/Paris', 'Asia/Kathmandu', 'America/St_Johns', '-04:30', '+23:07'];

const fieldsOf = ({ status: { fields } }) => [
  ...fields,
  ...(fields.includes('agent') ? OPTIONAL_DERIVED : []),
];
const quote = (text) => `"${String(text).replace(/["\\]/g, '\\$&')}"`;
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 3 });

/** A term about one field, with a value that the log has, or a part of one. */
function termOf(log, field) {
  const values = [...new Set(log.rows.map(({ fields, raw }) => (field === 'raw' ? raw : fields[field])))];
  const known = values.filter((value) => value !== undefined && String(value).length < 300);
  const value = fc.constantFrom(...(known.length > 0 ? known : ['none']));
  const piece = fc.tuple(value, fc.nat(40), fc.integer({ min: 1, max: 8 })).map(([whole, from, length]) =>
    [...String(whole)]
      .slice(from % String(whole).length)
      .slice(0, length)
      .join(''),
  );
  const term = (operators, text) =>
    fc.tuple(fc.constantFrom(...operators), text).map(([is, word]) => `${quote(field)}${is}${quote(word)}`);
  const compared = [':', '=', '!=', '<', '<=', '>', '>='];
  const has = fc.constant(`has:${quote(field)}`);
  const regex = piece.map((text) => `${quote(field)}~"${text.replace(/[^\w\u0080-\uffff]/g, '.')}"`);
  const type = field === 'parse' ? 'flag' : fieldType(field);
  if (field === 'raw')
    return fc.oneof(
      piece.map((text) => quote(text.toUpperCase())),
      regex,
    );
  if (type === 'flag') return term([':', '!='], value);
  if (type === 'time') {
    const instant = fc.tuple(value, fc.constantFrom(10, 13, 16, 19));
    return fc.oneof(
      has,
      term(
        compared,
        instant.map(([time, length]) => new Date(time).toISOString().slice(0, length)),
      ),
    );
  }
  if (type !== 'text' && type !== 'any')
    return fc.oneof(has, regex, term(compared, value), term(compared, value));
  const glob = fc
    .tuple(piece, piece)
    .chain(([a, b]) => fc.constantFrom(`*${a}*`, `*${a}*${b}*`, `?*${a}`, `${a}*`));
  return fc.oneof(
    has,
    regex,
    term(compared, value),
    term(
      [':'],
      value.map((text) => String(text).toUpperCase()),
    ),
    term([':'], glob),
  );
}

export function filterTexts(log) {
  const term = fc.oneof(...[...fieldsOf(log), 'raw', 'raw'].map((field) => termOf(log, field)));
  const { tree } = fc.letrec((tie) => ({
    tree: fc.oneof(
      { maxDepth: 3 },
      term,
      tie('tree').map((text) => `NOT (${text})`),
      fc.tuple(tie('tree'), fc.constantFrom('AND', 'OR'), tie('tree')).map((parts) => `(${parts.join(' ')})`),
    ),
  }));
  return tree.filter((text) => {
    try {
      return log.filter(text) !== null;
    } catch {
      return false;
    }
  });
}

/** Filters that keep a fair share of the rows, for the questions that need some. */
const wideFilters = (log) =>
  fc.constantFrom('', '', '-status:200', 'is:error OR duration>20', '-line<40 -is:bot').map(log.filter);

export function groupQueries(log) {
  const { from, to } = log.status;
  return fc.record({
    filter: wideFilters(log),
    by: fc.uniqueArray(fc.constantFrom(...fieldsOf(log), ...TIME_UNITS), { minLength: 1, maxLength: 2 }),
    zone: fc.constantFrom(...ZONES),
    sort: fc.constantFrom(...MEASURES, 'errorRate', 'key'),
    reverse: fc.boolean(),
    measures: maybe(fc.subarray([...MEASURES])),
    offset: maybe(fc.constantFrom(0, 2, 35)),
    limit: maybe(fc.constantFrom(0, 3, 50)),
    skipMissing: fc.boolean(),
    sparkline: maybe(fc.constant({ from: from + 1000, to, buckets: 7 })),
  });
}

export function orderedQueries(log) {
  return fc.record({
    filter: wideFilters(log),
    sort: fc.option(fc.record({ field: fc.constantFrom(...fieldsOf(log)), descending: fc.boolean() })),
  });
}

/** Asks some seeded questions, a few at a time. `RUNS=10` asks ten times as many. */
export async function forSamples(arbitrary, count: number, ask) {
  const samples = fc.sample(arbitrary, { seed: 1, numRuns: count * Number(process.env.RUNS ?? 1) });
  await forEach(samples, ask);
}

export async function forEach(items, ask) {
  const waiting = [...items];
  const next = async () => {
    while (waiting.length > 0) await ask(waiting.shift());
  };
  await Promise.all([next(), next(), next()]).finally(() => waiting.splice(0));
}
