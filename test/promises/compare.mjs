// What a script sees of a later output. It may have more JSON keys, and more columns after the recorded ones. Those
// are taken away here, and what is left must equal the recording.

const isObject = (value) => typeof value === 'object' && value !== null && !Array.isArray(value);

/** The keys of these objects of `report` are values from the log, so one more is a different result. */
const COUNTS = ['status', 'levels'];

export function withoutNewKeys(value, recorded) {
  if (Array.isArray(value) && Array.isArray(recorded))
    return value.map((item, at) => withoutNewKeys(item, recorded[at]));
  if (!isObject(value) || !isObject(recorded)) return value;
  const kept = Object.entries(value).filter(([key]) => Object.hasOwn(recorded, key));
  return Object.fromEntries(
    kept.map(([key, item]) => [key, COUNTS.includes(key) ? item : withoutNewKeys(item, recorded[key])]),
  );
}

/** Each row's cells as they were written, quotes included, and its line end. */
function csvRows(text) {
  const rows = [];
  let cells = [];
  for (const [all, cell, end] of text.matchAll(/((?:"[^"]*"|[^",\r\n])*)(,|\r?\n|$)/gy)) {
    if (all === '' && cells.length === 0) break;
    cells.push(cell);
    if (end === ',') continue;
    rows.push({ cells, end });
    cells = [];
  }
  return rows;
}

const jsonLines = (text) => text.split('\n').map((line) => line && JSON.parse(line));

/** Every path in a JSON value with its type, such as `[].causes[].inside: number`. */
function typesIn(value, path = '') {
  if (Array.isArray(value)) return [`${path}: array`, ...value.flatMap((item) => typesIn(item, `${path}[]`))];
  if (isObject(value)) return Object.entries(value).flatMap(([key, item]) => typesIn(item, `${path}.${key}`));
  // A cause's value has the type of whichever field was found.
  if (path.endsWith('.causes[].value')) return [`${path}: any`];
  return [`${path}: ${value === null ? 'null' : typeof value}`];
}

const pathOf = (typed) => typed.split(':')[0];

const FORMS = {
  text: { parse: (text) => text, narrow: (text) => text },
  json: { parse: JSON.parse, narrow: withoutNewKeys },
  jsonl: { parse: jsonLines, narrow: withoutNewKeys },
  csv: {
    parse: csvRows,
    narrow(rows, recorded) {
      const added = (rows[0]?.cells.length ?? 0) - (recorded[0]?.cells.length ?? 0);
      return added > 0 ? rows.map(({ cells, end }) => ({ cells: cells.slice(0, -added), end })) : rows;
    },
  },
  parquet: { parse: jsonLines, narrow: (rows, [names]) => rows.map((row) => row.slice(0, names.length)) },
  /** For findings, whose statistics may improve: only the keys and their types are kept. */
  shape: {
    parse: (text) => [...new Set(typesIn(JSON.parse(text)))].sort(),
    narrow: (types, recorded) => types.filter((typed) => recorded.map(pathOf).includes(pathOf(typed))),
  },
};
FORMS.exists = FORMS.text;

/** Two values that are equal if `output` keeps the promise that `recordedOutput` made. */
export function comparable(form, output, recordedOutput) {
  const { parse, narrow } = FORMS[form];
  const recorded = parse(recordedOutput);
  return { now: narrow(parse(output), recorded), recorded };
}
