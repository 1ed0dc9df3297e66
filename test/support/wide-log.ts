import { seeded } from './logs';

const START = Date.UTC(2026, 2, 1, 10);

/**
 * Records of over 60 keys: nested, sparse and numeric. Record `n` is `n` seconds after 10:00 on 1 March. Its
 * `queue.depth` is `n % 100`, its `balance` runs from -50 to 49.5, and every fourth has a `coupon`.
 */
export function wideRecords(count: number) {
  const { random, below, pick } = seeded(16);
  const hex = () =>
    below(2 ** 32)
      .toString(16)
      .padStart(8, '0');
  const flags = (prefix: string, length: number, share: number) =>
    Object.fromEntries(
      Array.from({ length }, (_, at) => [`${prefix}${at}`, random() < share ? hex() : undefined]),
    );
  return Array.from({ length: count }, (_, n) => ({
    ts: new Date(START + n * 1000).toISOString(),
    level: n % 50 === 49 ? 'error' : n % 10 === 9 ? 'warn' : 'info',
    msg: pick(['order placed', 'payment authorised by the bank', 'stock reserved', 'cart updated']),
    schema: 3,
    build: { commit: 'f3a9c1e', branch: 'main', runtime: 'node 20' },
    trace_id: hex() + hex(),
    span_id: hex(),
    account_id: 10_000 + below(5000),
    svc: ['cart', 'billing', 'stock'][n % 3],
    cloud: { region: pick(['eu-west-1', 'us-east-1', 'ap-south-1']), node: `node-${below(200)}` },
    event: pick(['create', 'update', 'delete', 'read']),
    plan: pick(['free', 'free', 'free', 'team', 'business']),
    cached: random() < 0.3,
    retries: below(3),
    queue: { depth: n % 100, lag: Number((random() * 3).toFixed(4)) },
    balance: (n % 200) / 2 - 50,
    db: n % 2 ? { rows: Math.floor(Math.exp(random() * 12)), table: pick(['orders', 'items']) } : undefined,
    risk: n % 20 === 0 ? 'n/a' : random() * 1e-6,
    coupon: n % 4 === 0 ? pick(['SPRING', 'VIP']) : undefined,
    experiment: flags('bucket', 20, 0.1),
    debug: flags('probe', 18, 0.02),
  }));
}

export const wideLog = (count: number) =>
  wideRecords(count)
    .map((record) => `${JSON.stringify(record)}\n`)
    .join('');
