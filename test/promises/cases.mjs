// What record.mjs asks a release. The tests do not read this file: each release's answers hold their own questions.

const SLOW_PATHS =
  'SELECT route, max(duration) AS slowest FROM logs WHERE route IS NOT NULL GROUP BY ALL ORDER BY ALL';
const TYPES = `SELECT typeof(COLUMNS(*)) FROM logs LIMIT 1`;

const FORMATS =
  `w3c common combined apache-error nginx-error haproxy alb elb s3 json logfmt csv syslog app docker cri
  compose plain`.split(/\s+/);

/**
 * `form` says how standard output is compared (see compare.mjs). Arguments that hold spaces follow `line`.
 * `writes` gives the form of each file that the command must write.
 */
const command = (form, line, ...more) => ({ form, args: [...line.split(' '), ...more] });
const writing = (writes, ...rest) => ({ ...command('text', ...rest), writes });

export const COMMANDS = [
  command('json', 'report access.log --json'),
  command('json', 'report app.jsonl iis.log.gz absent.log --json --tz +14:00 --workers 1 --no-mmap'),
  command('json', 'report formats/c*m*n*.log --json --filter status:418'),
  command('json', 'top access.log --by route,method --sort p95 --limit 4 --json'),
  command('json', 'top access.log --by day,hour,minute --sort key --limit 0 --tz America/New_York --json'),
  command('json', 'top access.log --by browser,os,bot,parse --sort key --json'),
  command('json', 'top iis.log --by s-sitename,sc-status --sort bytes --json'),

  command('csv', 'export access.log'),
  command('csv', 'export iis.log --as csv'),
  command('csv', 'export app.jsonl'),
  command('jsonl', 'export access.log app.jsonl --as jsonl'),
  command('csv', 'export access.log --columns line,os,browser,bot,time --filter is:error'),
  command('text', 'export iis.log --as raw'),
  { ...command('csv', 'export - --follow'), input: 'formats/common.log' },
  command('csv', 'export own/windows-1251.log --encoding windows-1251 --log-tz Europe/Moscow'),
  command('csv', 'export iis.log --duration-unit us --columns time-taken,cs-uri-stem'),
  writing({ 'errors.csv': 'csv' }, 'export access.log --filter is:error --output errors.csv'),
  writing(
    { 'one.parquet': 'parquet', 'one.parquet.sql': 'exists' },
    'export iis.log --as parquet --output one.parquet',
  ),
  writing(
    {
      'days/day=2026-03-01/data_0.parquet': 'parquet',
      'days/day=2026-03-02/data_0.parquet': 'parquet',
      'days/_create_table.sql': 'exists',
    },
    'export app.jsonl --as parquet --by-day --output days',
  ),

  command('csv', 'sql access.log --as csv --query', 'SELECT * FROM logs'),
  command('csv', 'sql app.jsonl --as csv --query', TYPES),
  command(
    'jsonl',
    'sql iis.log --filter is:error --as jsonl --query',
    'CREATE VIEW every AS FROM all_logs; SELECT time, "time-taken" AS took, (SELECT count(*) FROM every) AS total FROM logs',
  ),
  writing({ 'slow.csv': 'csv' }, 'sql access.log --as csv --output slow.csv --query', SLOW_PATHS),

  command('shape', 'incidents outage.log --json'),
  command('json', 'incidents iis.log --json'),
  command('shape', 'patterns app.jsonl --json --limit 0'),

  ...FORMATS.map((name) => command('csv', `export formats/${name}.log --format ${name}`)),
  ...['till', 'blocks', 'long-time', 'epoch'].map((name) =>
    command('csv', `export own/${name}.log --format own/${name}.json`),
  ),
  command('jsonl', 'export own/bars.log --format own/bare.json --as jsonl'),
  ...['named.mjs', 'default.mjs', 'named.cjs', 'default.cjs'].map((name) =>
    command('jsonl', `export own/bars.log --parser own/${name} --as jsonl`),
  ),
  command(
    'csv',
    'export own/apache.log --log-format',
    String.raw`LogFormat "%h %u %t %m %U%q %>s %B %D %v \"%{X-Note}i\"" shop`,
  ),
  command(
    'csv',
    'export own/nginx.log --log-format',
    '$remote_addr [$time_iso8601] "$request" $status $body_bytes_sent rt=$request_time $upstream_addr $upstream_cache_status',
  ),
  ...['vhost_combined', 'combinedio'].map((name) =>
    command('csv', `export own/${name}.log --log-format ${name}`),
  ),

  command('text', 'report absent.log --json'),
  command('text', 'export access.log --output absent/out.csv'),
  command('text', 'report access.log --no-such-option'),
  command('text', 'top access.log --json'),
  command('text', 'report access.log --json --filter staus:500'),
  command('text', 'report own/bars.log --json --format own/wrong-sample.json'),
  command('text', 'sql iis.log --as csv --query', 'SELECT nothing FROM logs'),
];

/** The exports that are kept, to be opened again, and the arguments that write them. */
export const EXPORTS = {
  'access.csv': ['access.log', '--as', 'csv', '--filter=-is:unparsed'],
  'app.csv': ['app.jsonl', '--as', 'csv'],
  'access.jsonl': ['access.log', '--as', 'jsonl', '--filter=-is:unparsed'],
  'app.jsonl': ['app.jsonl', '--as', 'jsonl'],
  'errors.log': ['access.log', '--as', 'raw', '--filter', 'is:error'],
};

/** By log. Filters on one line are set apart by ` ; `. */
const filters = (text) => text.raw[0].trim().split(/ ; |\s*\n\s*/);

export const FILTERS = {
  'access.log': filters`
    timeout ; CURL ; "connection reset" ; "GET /api" ; curl orders ; not ; /api/orders ; 192.0.2.1
    status:404 ; status:5xx ; status:4XX,503 ; method:POST,PUT ; method:post ; user:ANN ; protocol:HTTP/2.0
    status=200 ; status!=200 ; path="/API/Cart" ; path="/api/cart" ; path="/A*/café" ; path="/A*" ; user!=ann
    path:/api/* ; path:/api/orders/1? ; path:*.txt ; path:/A\** ; path:/api/*,/files/* ; query:*%20*
    route:/api/orders/:id ; route="/u/:id" ; route:/files/:id ; referrer:https://shop.example/*
    client:10.0.0.0/8 ; client:10.1.0.0/16 ; client:2001:db8::/32 ; client:192.0.2.1 ; client:10.0.0.0/8,192.0.2.0/24
    agent~"bot|spider" ; agent~"(?-i)Curl" ; agent~"(?-i)curl" ; raw~"time(d )?out" ; path~"^/api/.*\d$"
    duration>1.5s ; duration>=48 ; duration>48ms ; duration<5ms ; duration<=7000us ; duration>1m ; duration<1h ; duration:48
    bytes>=10mb ; bytes>=10mib ; bytes>5kb ; bytes>5kib ; bytes<1gb ; bytes:0 ; status>=500 ; status<300 ; line>9 ; line:3
    time>=2026-03-02T00:00 ; time>2026-03-02T00:00:00 ; time<2026-03-02 ; time<=2026-03-02T00:00:00 ; time:2026-03-01 ; time:2026-03-02T01
    time:2026-03-01T23:59 ; time>=2026-03-02T00:00Z ; time<2026-03-02T02:00+02:00 ; time>="2026-03-02 01:00"
    is:error ; is:repaired ; is:unparsed ; is:bot ; error:true ; error:false ; parse:ok ; file:*access.log
    browser:Firefox ; os:Windows ; bot:false ; has:referrer ; has:user ; -has:bytes ; has:query ; has:duration
    status:200 user:bob ; status:404 OR status:500 ; status:200 AND user:ann ; -status:200 ; NOT status:200 ; -curl ; -"GET /"
    is:error method:GET OR method:PUT ; is:error (method:GET OR method:PUT) ; -(status:2xx OR is:bot) ; NOT (NOT is:error)
    pattern="GET /api/orders/<*> 200"`,
  'app.jsonl': filters`
    level:info ; level:warn,error ; level>=warn ; level<info ; level=fatal ; level!=info ; is:error ; GRÖSSE OR GRÖßE
    message:*logged* ; msg:"user ann logged in" ; message~"^user (ann|bob)" ; message:"said \"no\", twice \\ größe"
    message="bell \u{7} rang" ; "my column":"a, b" ; has:"my column" ; job.id:7 ; job.id>7 ; job.done:true ; share<0.5
    _status:active ; _line:99 ; has:tags ; duration>=45s ; time:2026-03-01T10:00
    pattern:"user <*> logged in" ; pattern="connection to <*> timed out after <*>"`,
  'iis.log': filters`
    cs-uri-stem:/pay.aspx ; sc-status:5xx ; time-taken>100 ; c-ip:192.0.2.0/31 ; s-sitename:W3SVC2 ; s-port=443
    sc-substatus>0 ; host:blog.example ; user="SHOP\\ann" ; "cs(User-Agent)":*Windows* ; path:"/my file.txt" ; is:repaired`,
};

/** The filters that these commands print are saved too, and must go on selecting the same rows. */
export const FILTER_SOURCES = [
  ['patterns', 'app.jsonl'],
  ['patterns', 'access.log'],
  ['patterns', 'formats/app.log'],
  ['incidents', 'outage.log'],
];

export const PREFERENCES = {
  recent: [['/logs/site.log'], ['/logs/a.log', '/logs/b.log']],
  filterHistory: ['is:error', 'status:5xx'],
  savedFilters: [
    { name: 'Slow', filter: 'duration>1.5s' },
    { name: 'Sign-ins', filter: 'pattern:"user <*> logged in"' },
  ],
  queryHistory: ['SELECT * FROM logs'],
  savedQueries: [
    { name: 'Slow paths', text: SLOW_PATHS, chart: 'bars' },
    { name: 'Over time', text: 'SELECT time, duration FROM logs', chart: 'lines' },
    { name: 'Types', text: TYPES },
  ],
  highlights: ['green', 'blue', 'purple', 'pink', 'orange'].map((colour) => ({
    text: `${colour} text`,
    colour,
  })),
  panes: { charts: 0, facets: 21.5 },
  window: { width: 1440, height: 900, maximized: true },
};

export const STORED_LOGS = [
  {
    paths: ['/logs/site.log'],
    options: {
      logFormat: '%h %U %D',
      durationUnit: 'ms',
      encoding: 'windows-1251',
      logZone: '+02:00',
      noMmap: true,
    },
    view: {
      filter: 'is:error',
      tab: 'endpoints',
      sort: { field: 'duration', descending: true },
      endpoints: { by: 'path', sort: 'errorRate', reverse: true, limit: 25 },
      clients: { by: 'hour', sort: 'key', reverse: false, limit: 0 },
      zone: 'Europe/Paris',
      columns: ['time', 'path'],
      widths: { path: 300 },
      facets: ['browser'],
      raw: true,
      wrap: false,
      logScales: ['latency'],
    },
    bookmarks: [
      { file: '/logs/site.log', line: 9, text: '10.0.0.1 /pay 6200', note: 'It began here – größer' },
    ],
  },
  ...[{ format: 'syslog' }, { formatText: '{"version":1,"pattern":"^(?<user>\\\\w+)"}' }].map(
    (options, at) => ({
      paths: [`/logs/${at}/a.log`, `/logs/${at}/b.log`],
      options,
      view: {
        filter: '',
        tab: 'lines',
        sort: null,
        endpoints: { by: 'route', sort: 'p95', reverse: false, limit: 0 },
        clients: { by: 'client', sort: 'count', reverse: false, limit: 0 },
        zone: null,
        columns: null,
        widths: {},
        facets: null,
        raw: false,
        wrap: true,
        logScales: [],
      },
      bookmarks: [],
    }),
  ),
];
