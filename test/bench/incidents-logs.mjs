// Generated logs with a daily rhythm, a wandering rate and visitors who come in clumps, and perhaps one incident.
export const [MINUTE, HOUR, DAY] = [60_000, 3_600_000, 86_400_000];

export const KINDS = ['slow endpoint', 'failing host', 'scraper', 'outage', 'bad deploy'];
export const STRENGTHS = ['weak', 'medium', 'strong'];

/** Requests a minute, on average. */
export const SIZES = {
  'an hour, dense': { length: HOUR, rate: 500 },
  'six hours': { length: 6 * HOUR, rate: 100 },
  'a day': { length: DAY, rate: 40 },
  'four days, sparse': { length: 4 * DAY, rate: 12 },
};

export const SPARSE_SIZES = {
  'three days at one a minute': { length: 3 * DAY, rate: 1 },
  'two weeks at 0.2 a minute': { length: 14 * DAY, rate: 0.2 },
};

const ROUTES = [
  ['GET', '/', 16, 30],
  ['GET', '/items/#', 22, 45],
  ['GET', '/static/app.js', 14, 4],
  ['GET', '/static/site.css', 10, 4],
  ['GET', '/search', 9, 140],
  ['GET', '/api/cart', 8, 25],
  ['POST', '/api/pay', 6, 180],
  ['GET', '/api/users/#', 8, 20],
  ['POST', '/login', 5, 90],
  ['GET', '/reports/monthly', 1, 900],
  ['GET', '/favicon.ico', 2, 3],
].map(([method, route, weight, millis]) => ({ method, route, weight, millis }));
const BY_WEIGHT = ROUTES.flatMap((route) => Array(route.weight).fill(route));
const HOSTS = ['web1', 'web2', 'web3', 'web4'];
const FIELDS =
  'date time s-computername cs-method cs-uri-stem c-ip cs(User-Agent) x-release sc-status time-taken';

const minutes = new Map();

export function stampOf(time) {
  const minute = Math.floor(time / MINUTE);
  if (!minutes.has(minute)) minutes.set(minute, new Date(time).toISOString().slice(0, 17).replace('T', ' '));
  return minutes.get(minute) + String(Math.floor(time / 1000) % 60).padStart(2, '0');
}

export function dice(seed) {
  let state = Math.imul(seed, 0x9e3779b9);
  const random = () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x21f0aaad);
    mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
    return (((mixed ^ (mixed >>> 15)) >>> 0) + 0.5) / 2 ** 32;
  };
  const below = (limit) => Math.floor(random() * limit);
  const normal = () => Math.sqrt(-2 * Math.log(random())) * Math.cos(2 * Math.PI * random());
  const poisson = (mean) => {
    let count = 0;
    for (let sum = -Math.log(random()); sum < mean; sum -= Math.log(random())) count++;
    return count;
  };
  return { random, below, normal, poisson, pick: (list) => list[below(list.length)] };
}

/** A lasting incident fills from a third to nine tenths of the log, and three in four go on to its end. */
export function spanIn({ start, length, rate, isLasting }, { random, below }) {
  if (isLasting) {
    const lasts = Math.floor(length * (0.3 + random() * 0.6));
    const from = start + length - lasts;
    return { from, to: random() < 0.75 ? start + length : from + Math.floor(lasts * 0.85) };
  }
  // In a sparse log it lasts for as many entries as it would at ten a minute.
  const lasts = (length <= HOUR ? 4 + below(7) : 10 + below(35)) * MINUTE * Math.max(1, 10 / rate);
  const from = start + Math.floor(length * 0.1 + random() * (length * 0.8 - lasts));
  return { from, to: from + lasts };
}

/**
 * Gives the log's text and, with a `kind`, the incident's span, how many entries it touched, and the value that caused
 * it, which an outage lacks. `onRequest` is shown each request, and may change its status and duration.
 */
export function plantedLog({ seed, length, rate, kind, strength = 'medium', isLasting, onRequest }) {
  const { random, below, normal, poisson, pick } = dice(seed);
  const grade = (...values) => values[STRENGTHS.indexOf(strength)];
  const start = Date.UTC(2026, 4, 4) + below(24) * HOUR;
  const [swing, wander, clump, failing] = [
    0.3 + random() * 0.4,
    random() * 0.2,
    1 + below(4),
    random() * 0.01,
  ];
  const { from, to } = spanIn({ start, length, rate, isLasting }, { random, below });
  const slow = pick(ROUTES.slice(4, 9));
  const host = pick(HOSTS);
  const scraper = `203.0.113.${1 + below(250)}`;
  const hasNightJob = length > 2 * DAY && random() < 0.5;

  const lines = [];
  let touched = 0;
  function request(time, client, agent, target = pick(BY_WEIGHT)) {
    const during = time >= from && time < to ? kind : null;
    const server = pick(HOSTS);
    const release = during === 'bad deploy' && random() < 0.5 ? '2.4.0' : '2.3.1';
    const isMissing = random() < (target.route === '/favicon.ico' ? 0.9 : 0.015);
    let status = random() < failing ? 500 : isMissing ? 404 : 200;
    let millis = target.millis * Math.exp(normal() * 0.6);
    if (during === 'slow endpoint' && target === slow)
      millis += grade(600, 2000, 8000) * Math.exp(normal() * 0.3);
    if (during === 'failing host' && server === host && random() < grade(0.2, 0.5, 0.95)) status = 502;
    if (release === '2.4.0' && random() < grade(0.1, 0.3, 0.7)) status = 500;
    const isLost = during === 'outage' && random() < grade(0.75, 0.95, 1);
    const isSlow = during === 'slow endpoint' && target === slow;
    if (isLost || isSlow || client === scraper || status === 502 || (release === '2.4.0' && status === 500))
      touched++;
    if (isLost) return;
    const route = target.route.replace('#', ':id');
    ({ status, millis } = onRequest?.({ time, route, status, millis, isDuring: Boolean(during) }) ?? {
      status,
      millis,
    });
    const path = target.route.replace('#', 1 + below(3000));
    const stamp = stampOf(time);
    lines.push(
      `${stamp} ${server} ${target.method} ${path} ${client} ${agent} ${release} ${status} ${Math.round(millis)}`,
    );
  }

  let drift = 0;
  for (let minute = start; minute < start + length; minute += MINUTE) {
    drift = 0.8 * drift + 0.6 * wander * normal();
    const usual = rate * (1 - swing * Math.cos((2 * Math.PI * (minute - 3 * HOUR)) / DAY));
    for (let visits = poisson((usual * Math.exp(drift)) / clump); visits > 0; visits--) {
      const visitor = Math.floor(5000 ** random());
      const client = `10.${visitor % 37}.${visitor % 211}.${visitor % 251}`;
      const time = minute + below(MINUTE);
      for (let left = 1 + poisson(clump - 1); left > 0; left--)
        request(time + below(2000), client, `Browser/${visitor % 12}`);
    }
    if (hasNightJob && minute % DAY >= 2 * HOUR && minute % DAY < 2 * HOUR + 15 * MINUTE)
      for (let left = poisson(rate); left > 0; left--)
        request(minute + below(MINUTE), '10.0.0.9', 'Backup/1', ROUTES[9]);
    if (kind !== 'scraper' || minute + MINUTE <= from || minute >= to) continue;
    for (let left = poisson(usual * grade(1, 2.5, 6)); left > 0; left--) {
      const time = minute + below(MINUTE);
      if (time >= from && time < to) request(time, scraper, 'Fetcher/0.9', ROUTES[1]);
    }
  }
  const causes = {
    'slow endpoint': slow.route.replace('#', ':id'),
    'failing host': host,
    scraper: scraper,
    'bad deploy': '2.4.0',
  };
  return { text: `#Fields: ${FIELDS}\n${lines.sort().join('\n')}\n`, from, to, touched, cause: causes[kind] };
}
