// The peer: DuckDB with a hand-written schema, reading only the columns it needs.
//
//   duckdb.mjs report|export iis|combined|json|csv FILE THREADS [OUTPUT]
import { DuckDBInstance } from '@duckdb/node-api';

const [job, format, file, threads, output] = process.argv.slice(2);
const literal = (text) => `'${text.replaceAll("'", "''")}'`;
const schema = (text) =>
  `{${text.split(', ').map((column) => column.replace(/(\w+) ?(\w*)/, (_, name, type) => `'${name}': '${type || 'VARCHAR'}'`))}}`;

const SOURCES = {
  iis: `read_csv(${literal(file)}, delim = ' ', quote = '', escape = '', skip = 4, header = false, auto_detect = false, nullstr = '-', columns = ${schema(
    'd DATE, t TIME, site, method, path, query, port INTEGER, username, client, agent, cookie, referrer, host, ' +
      'status SMALLINT, substatus INTEGER, win32 INTEGER, bytes BIGINT, received INTEGER, duration INTEGER',
  )})`,
  combined: `read_csv(${literal(file)}, delim = ' ', quote = '"', escape = '"', header = false, auto_detect = false, columns = ${schema(
    'client, ident, username, stamp, zone, request, status SMALLINT, bytes BIGINT, referrer, agent',
  )})`,
  json: `read_json(${literal(file)}, format = 'newline_delimited', columns = ${schema(
    'time TIMESTAMP, remote_addr, request_uri, status SMALLINT, body_bytes_sent BIGINT, request_time DOUBLE',
  )})`,
  csv: `read_csv(${literal(file)}, delim = ',', quote = '"', escape = '"', header = true, auto_detect = false, columns = ${schema(
    'time TIMESTAMP, client, method, path, query, status SMALLINT, bytes BIGINT, duration INTEGER, referrer, agent',
  )})`,
};

// Without durations there are no slowest paths, so the combined log's request is not needed.
const NEEDED = {
  iis: 'd + t AS time, client, path, status, bytes, duration',
  combined: "strptime(stamp, '[%d/%b/%Y:%H:%M:%S') AS time, client, status, bytes",
  json: "time, remote_addr AS client, split_part(request_uri, '?', 1) AS path, status, body_bytes_sent AS bytes, round(request_time * 1000)::INTEGER AS duration",
  csv: 'time, client, path, status, bytes, duration',
};

const connection = await (await DuckDBInstance.create(':memory:', { threads })).connect();
const ask = async (sql) => (await connection.runAndReadAll(sql)).getRowObjectsJson();

async function report() {
  await connection.run(`CREATE TABLE log AS SELECT ${NEEDED[format]} FROM ${SOURCES[format]}`);
  const timed = format !== 'combined';
  const [totals] =
    await ask(`SELECT count(*)::INTEGER AS entries, count(*) FILTER (status >= 400)::INTEGER AS errors,
    count(DISTINCT client)::INTEGER AS clients, sum(bytes)::DOUBLE AS bytes, min(time) AS "from", max(time) AS "to" FROM log`);
  const statuses = await ask('SELECT status, count(*)::INTEGER AS count FROM log GROUP BY ALL');
  const [durations] = timed
    ? await ask(
        'SELECT avg(duration) AS avg, quantile_disc(duration, [0.5, 0.95, 0.99]) AS p, max(duration) AS max FROM log',
      )
    : [];
  return {
    ...totals,
    status: Object.fromEntries(statuses.map(({ status, count }) => [status, count])),
    duration: timed
      ? {
          avg: durations.avg,
          p50: durations.p[0],
          p95: durations.p[1],
          p99: durations.p[2],
          max: durations.max,
        }
      : null,
    slowest: timed
      ? await ask(
          'SELECT path, avg(duration) AS avg, count(*)::INTEGER AS count FROM log GROUP BY ALL ORDER BY 2 DESC, 1 LIMIT 25',
        )
      : [],
    topClients: await ask(
      'SELECT client, count(*)::INTEGER AS count FROM log GROUP BY ALL ORDER BY 2 DESC, 1 LIMIT 25',
    ),
    daily: await ask(
      'SELECT time::DATE AS day, count(*)::INTEGER AS entries, count(DISTINCT client)::INTEGER AS clients FROM log GROUP BY ALL ORDER BY 1',
    ),
  };
}

if (job === 'report') console.log(JSON.stringify(await report()));
else {
  await connection.run(`COPY (SELECT d + t AS time, client, host, method, path, query, status, bytes, duration, referrer,
    replace(agent, '+', ' ') AS agent, site, port, cookie, substatus, win32, received FROM ${SOURCES[format]}) TO ${literal(output)} (FORMAT csv)`);
}
