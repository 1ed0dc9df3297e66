// Writes logs of ordinary parts in a random layout, spelling and wrapper, with the right answer for each entry.

function randomFrom(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1);
  const next = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (count) => Math.floor(next() * count);
  const shuffle = (items) =>
    items
      .map((item) => [next(), item])
      .sort((a, b) => a[0] - b[0])
      .map(([, item]) => item);
  return { below, shuffle, chance: (share) => next() < share, pick: (items) => items[below(items.length)] };
}

const MONTHS = {
  en: ['Feb', 'February'],
  de: ['Feb.', 'Februar'],
  fr: ['févr.', 'février'],
  es: ['feb', 'febrero'],
};

function timeSpellings(time, language) {
  const at = (hours) => new Date(time + hours * 3_600_000).toISOString();
  const [Y, m, d, H, M, S] = at(0).split(/\D/);
  const [short, long] = MONTHS[language];
  const clock = `${H}:${M}:${S}`;
  const twelve = `${+H % 12 || 12}:${M}:${S}`;
  return [
    at(0),
    `${at(0).slice(0, 19)}Z`,
    `${at(5.5).slice(0, 23)}+05:30`,
    `${Y}-${m}-${d} ${clock}`,
    `${Y}-${m}-${d} ${clock}.000`,
    `${Y}/${m}/${d} ${clock}`,
    `${Y}-${+m}-${+d} ${+H}:${+M}:${+S}`,
    `${d}/Feb/${Y}:${clock} +0000`,
    `${d}.${m}.${Y} ${clock}`,
    `${d}/${m}/${Y} ${clock}`,
    `${+m}/${+d}/${Y} ${twelve} ${+H < 12 ? 'AM' : 'PM'}`,
    `${Y}-${m}-${d} ${twelve} ${+H < 12 ? 'a.m.' : 'p.m.'}`,
    `${at(2).slice(0, 19).replace('T', ' ')} UTC+2`,
    `${d} ${short} ${Y} ${clock}`,
    `${+d} ${long} ${Y} ${clock}`,
    `${d}-Feb-${Y} ${clock}`,
    `Feb ${d} ${clock}`,
    `Sat Feb ${d} ${clock} ${Y}`,
    `${Y}${m}${d}T${H}${M}${S}Z`,
    `${time / 1000}`,
    `${time}`,
    `${time / 1000}.000`,
  ];
}

const LEVEL_SPELLINGS = [
  { info: 'INFO', warn: 'WARN', error: 'ERROR' },
  { info: 'info', warn: 'warning', error: 'error' },
  { info: 'Information', warn: 'Warning', error: 'Error' },
  { info: 'INF', warn: 'WRN', error: 'ERR' },
  { info: 'I', warn: 'W', error: 'E' },
];
const DURATIONS = [
  (ms) => `${ms}ms`,
  (ms) => `${ms} ms`,
  (ms) => `${ms / 1000}s`,
  (ms) => `${ms * 1000}µs`,
  (ms) => `${ms * 1000}us`,
];
const MESSAGES = [
  'cart saved',
  'could not reach the store',
  'retry 3 of 5 for order 404',
  'user signed in',
  'cache was cold',
  'no error budget left',
];
const KEYS = {
  time: ['time', 'timestamp', 'event time', 'logged at', 'when', 'seen'],
  level: ['level', 'severity', 'log level', 'kind'],
  client: ['client', 'client ip', 'remote addr', 'caller ip', 'visitor'],
  method: ['method', 'http method', 'verb', 'action'],
  path: ['path', 'request uri', 'url', 'resource'],
  status: ['status', 'status code', 'http status', 'result', 'outcome'],
  duration: ['duration', 'elapsed', 'response time', 'spent'],
  message: ['message', 'msg'],
  size: ['size', 'payload'],
  worker: ['worker', 'thread'],
};
const capital = (word) => word[0].toUpperCase() + word.slice(1);
const NAMINGS = [
  (words) => words.join('_'),
  (words) => words.join('-'),
  (words) => words.map(capital).join(''),
  ([first, ...rest]) => first + rest.map(capital).join(''),
  (words) => words.join('_').toUpperCase(),
];
const cell = (text) => (/[",]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text);

function textLayout(random, parts, keyOf) {
  const separator = random.pick([' ', ' ', '\t', '|', ' | ', ',', ';', ' - ', ', ', '  ']);
  const forms = parts.map((part) => {
    const bare = (text) => text;
    if (part === 'message') return random.pick([bare, bare, (text) => `"${text}"`]);
    const pair = (text) => `${keyOf(part)}=${text.includes(' ') ? `"${text}"` : text}`;
    return random.pick([
      bare,
      bare,
      bare,
      (text) => `[${text}]`,
      (text) => `"${text}"`,
      (text) => `(${text})`,
      pair,
    ]);
  });
  return { write: (values) => parts.map((part, at) => forms[at](values[part])).join(separator) };
}

function recordLayout(random, parts, keyOf) {
  const kind = random.pick(['json', 'json', 'logfmt', 'ltsv', 'csv']);
  const homes = parts.map(() => (kind === 'json' ? random.pick(['', '', 'data', 'http']) : ''));
  const write = (values) => {
    const pairs = parts.map((part) => [keyOf(part), values[part]]);
    if (kind === 'csv') return pairs.map(([, text]) => cell(text)).join(',');
    if (kind === 'ltsv') return pairs.map((pair) => pair.join(':')).join('\t');
    if (kind === 'logfmt')
      return pairs.map(([key, text]) => `${key}=${text.includes(' ') ? `"${text}"` : text}`).join(' ');
    const object = {};
    pairs.forEach(
      ([key, text], at) =>
        ((homes[at] ? (object[homes[at]] ??= {}) : object)[key] = /^\d+$/.test(text) ? +text : text),
    );
    return JSON.stringify(object);
  };
  return { write, header: kind === 'csv' ? parts.map(keyOf).join(',') : undefined };
}

const WRAPPERS = {
  grep: (line, at) => `logs/app.log:${at + 1}:${line}`,
  collector: (line, _, iso) => `${iso} stdout ${line}`,
  job: (line) => `build\tRun tests\t${line}`,
  docker: (line, _, time) => JSON.stringify({ log: `${line}\n`, stream: 'stdout', time }),
  cri: (line, _, iso) => `${iso} stdout F ${line}`,
  export: (line, _, iso) => JSON.stringify({ timestamp: Date.parse(iso), message: line }),
  csv: (line, _, iso) => `${iso},${cell(line)}`,
};

export function randomLog(seed, count = 40) {
  const random = randomFrom(seed);
  const isRequest = random.chance(0.7);
  const optional = (part, share) => (random.chance(share) ? [part] : []);
  const parts = random.shuffle([
    'time',
    ...(isRequest
      ? ['method', 'path', 'status', ...optional('level', 0.5), ...optional('size', 0.4)]
      : ['level']),
    ...optional('client', isRequest ? 0.8 : 0.3),
    ...optional('duration', isRequest ? 0.7 : 0.3),
    ...optional('message', isRequest ? 0.3 : 1),
    ...optional('worker', 0.3),
  ]);
  const naming = random.pick(NAMINGS);
  const keys = Object.fromEntries(parts.map((part) => [part, naming(random.pick(KEYS[part]).split(' '))]));
  const { write, header } = (random.chance(0.65) ? textLayout : recordLayout)(
    random,
    parts,
    (part) => keys[part],
  );
  const wrapper = header || random.chance(0.6) ? null : random.pick(Object.keys(WRAPPERS));
  const [spelling, language] = [
    random.below(timeSpellings(0, 'en').length),
    random.pick(Object.keys(MONTHS)),
  ];
  const [levels, duration] = [random.pick(LEVEL_SPELLINGS), random.pick(DURATIONS)];

  const lines = [header ?? (wrapper === 'csv' ? '@timestamp,@message' : [])].flat();
  const entries = Array.from({ length: count }, (_, at) => {
    const time = Date.UTC(2026, 1, 14, 9) + at * 607_000;
    const entry = {
      time: new Date(time).toISOString(),
      level: random.pick(['info', 'info', 'info', 'warn', 'error']),
      client: random.chance(0.2) ? `2001:db8::${random.below(99)}` : `192.0.2.${random.below(200)}`,
      method: random.pick(['GET', 'GET', 'POST', 'DELETE']),
      path: random.pick(['/', '/cart', `/items/${random.below(900)}`, '/api/v1/pay.json']),
      status: random.pick([200, 200, 200, 201, 304, 404, 500, 503]),
      duration: 1 + random.below(3000),
    };
    const line = write({
      ...entry,
      time: timeSpellings(time, language)[spelling],
      level: levels[entry.level],
      status: String(entry.status),
      duration: duration(entry.duration),
      message: random.pick(MESSAGES),
      size: String(random.below(900)),
      worker: `pool-${random.below(4)}`,
    });
    lines.push(wrapper ? WRAPPERS[wrapper](line, at, entry.time) : line);
    // A part that the log lacks must not be invented.
    return Object.fromEntries(
      Object.entries(entry).map(([part, value]) => [part, parts.includes(part) ? value : null]),
    );
  });
  return { text: `${lines.join('\n')}\n`, entries };
}

/** The first difference between what was read and what was written; null if there is none. */
export function misreading(rows, entries) {
  if (rows.length !== entries.length) return `${rows.length} rows`;
  for (const [at, entry] of entries.entries())
    for (const [field, value] of Object.entries(entry))
      if ((rows[at][field] ?? null) !== value)
        return `row ${at} has ${field} ${rows[at][field]}, not ${value}`;
  return null;
}
