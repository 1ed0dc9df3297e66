// Two days of a small shop's IIS log. On the second evening the payment provider stalls: checkouts on one
// of the two servers take seconds and many fail. A scanner's night visit is there as a second, lesser find.
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { setImmediate as yieldToEventLoop } from 'node:timers/promises';
import { DAY, HOUR, MINUTE } from '../core/time/zone';
import { writeAtomically } from '../store/files/atomic-file';
import { applicationLog } from './sample-application';
import type { ShopRequest } from './sample-application';

const START = Date.UTC(2026, 2, 1);
export const SAMPLE_INCIDENT = {
  from: START + DAY + 20 * HOUR + 42 * MINUTE,
  to: START + DAY + 21 * HOUR + 14 * MINUTE,
};
const SCAN = { from: START + DAY + 3 * HOUR + 10 * MINUTE, to: START + DAY + 3 * HOUR + 22 * MINUTE };

const HEADER = [
  '#Software: Microsoft Internet Information Services 10.0',
  '#Version: 1.0',
  '#Date: 2026-03-01 00:00:00',
  '#Fields: date time s-computername cs-method cs-uri-stem cs-uri-query cs-username c-ip cs(User-Agent) cs(Referer) cs-host sc-status sc-substatus sc-bytes time-taken',
  '',
].join('\r\n');

/** Requests a minute, for each hour of the day. */
const REQUESTS_PER_MINUTE = [
  16, 11, 8, 7, 7, 10, 18, 30, 42, 50, 54, 58, 64, 60, 54, 52, 55, 62, 72, 82, 86, 74, 48, 27,
];

type Endpoint = [weight: number, method: string, path: string, millis: number, bytes: number];

/** `#` stands for an id. */
const ENDPOINTS: Endpoint[] = [
  [9, 'GET', '/', 38, 24_000],
  [17, 'GET', '/products/#', 62, 31_000],
  [4, 'GET', '/category/kitchen', 85, 46_000],
  [3, 'GET', '/category/garden', 80, 43_000],
  [2, 'GET', '/category/lighting', 76, 39_000],
  [7, 'GET', '/search', 170, 28_000],
  [14, 'GET', '/images/#/large.webp', 9, 88_000],
  [6, 'GET', '/assets/shop.js', 5, 142_000],
  [5, 'GET', '/assets/shop.css', 4, 37_000],
  [8, 'GET', '/api/stock/#', 21, 240],
  [6, 'GET', '/api/cart', 26, 1_300],
  [5, 'POST', '/api/cart/items', 48, 1_500],
  [6, 'POST', '/api/checkout', 240, 2_100],
  [3, 'GET', '/api/orders/#', 55, 3_400],
  [3, 'POST', '/account/login', 120, 900],
  [1, 'GET', '/account/orders', 140, 19_000],
];
const BY_WEIGHT = ENDPOINTS.flatMap((endpoint) => Array<Endpoint>(endpoint[0]).fill(endpoint));

const WEBKIT = 'AppleWebKit/537.36 (KHTML, like Gecko)';
const AGENTS = [
  `(Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/134.0.0.0 Safari/537.36`,
  `(Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/133.0.0.0 Safari/537.36`,
  `(Windows NT 10.0; Win64; x64) ${WEBKIT} Chrome/134.0.0.0 Safari/537.36 Edg/134.0.0.0`,
  `(Linux; Android 14; K) ${WEBKIT} Chrome/134.0.0.0 Mobile Safari/537.36`,
  '(iPhone; CPU iPhone OS 18_3 like Mac OS X) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.3 Mobile/15E148 Safari/604.1',
  '(Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.3 Safari/605.1.15',
  '(X11; Linux x86_64; rv:136.0) Gecko/20100101 Firefox/136.0',
].map((agent) => `Mozilla/5.0 ${agent}`.replaceAll(' ', '+'));
const CRAWLER = '192.0.2.66 Mozilla/5.0+(compatible;+ExampleBot/2.1;++https://bot.example/about)';
const SEARCHES = ['kettle', 'desk+lamp', 'cast+iron+pan', 'hose', 'gift+card', 'planter'];
const PROBES = ['/wp-login.php', '/.env', '/.git/config', '/admin/login.aspx', '/backup.zip'];
const REFERRERS = ['-', 'https://shop.example/', 'https://shop.example/search', 'https://search.example/'];

class Shop {
  /** Those that the application has something to say of. */
  readonly requests: ShopRequest[] = [];
  private seed = 20260301;

  /** A 32-bit xorshift, so that the log is the same everywhere. */
  private random(): number {
    this.seed ^= this.seed << 13;
    this.seed ^= this.seed >>> 17;
    this.seed ^= this.seed << 5;
    return (this.seed >>> 0) / 2 ** 32;
  }

  private pick<T>(choices: readonly T[]): T {
    return choices[Math.floor(this.random() * choices.length)];
  }

  /** Near `typical`, with a long upper tail. */
  private around(typical: number, spread: number): number {
    return Math.round(typical * Math.exp((this.random() + this.random() + this.random() - 1.5) * spread));
  }

  minute(start: number): string {
    const hour = ((start - START) % DAY) / HOUR;
    const [now, next] = [
      REQUESTS_PER_MINUTE[Math.floor(hour)],
      REQUESTS_PER_MINUTE[(Math.floor(hour) + 1) % 24],
    ];
    const count = this.around(now + (next - now) * (hour % 1), 0.3);
    const scanning = start >= SCAN.from && start < SCAN.to;
    const total = count + (scanning ? 35 : 0);
    const prefix = new Date(start).toISOString().slice(0, 17).replace('T', ' ');
    let text = '';
    for (let at = 0; at < total; at++) {
      const second = String(Math.floor(((at + this.random()) / total) * 60)).padStart(2, '0');
      text += `${prefix}${second} ${this.random() * total < count ? this.request(start, Number(second)) : this.probe()}\r\n`;
    }
    return text;
  }

  private probe(): string {
    const who = '203.0.113.99 python-requests/2.32.3';
    return `WEB01 GET ${this.pick(PROBES)} - - ${who} - shop.example 404 0 1245 ${this.around(3, 1)}`;
  }

  /** Visitors come and go, so each address is seen for about half an hour. */
  private visitor(time: number): string {
    const visitor = Math.floor((time - START) / MINUTE + this.random() * this.random() * 30);
    const mixed = Math.imul(visitor + 1, 0x9e3779b1) >>> 0;
    const address = `10.${mixed >>> 24}.${(mixed >>> 16) & 255}.${1 + (mixed % 253)}`;
    return `${visitor % 4 ? '-' : `customer${1000 + visitor}`} ${address} ${AGENTS[mixed % AGENTS.length]}`;
  }

  private request(time: number, second: number): string {
    const inIncident = time >= SAMPLE_INCIDENT.from && time < SAMPLE_INCIDENT.to;
    // Shoppers whose payment hangs try again.
    const retry = inIncident && this.random() < 0.14;
    const endpoint = retry ? ENDPOINTS.find((known) => known[2] === '/api/checkout') : null;
    const [, method, route, millis, size] = endpoint ?? this.pick(BY_WEIGHT);
    const server = retry || this.random() < 0.5 ? 'WEB02' : 'WEB01';
    let status = this.usualStatus(route);
    let duration = this.around(millis, 1.3);
    if (inIncident && route === '/api/checkout' && server === 'WEB02') {
      duration = this.around(6200, 0.4);
      status = this.random() < 0.6 ? 503 : 200;
    }
    const path = route.replace('#', String(1000 + Math.floor(this.random() ** 2 * 400)));
    const query = route === '/search' ? `q=${this.pick(SEARCHES)}` : '-';
    const who = route === '/products/#' && this.random() < 0.12 ? `- ${CRAWLER}` : this.visitor(time);
    const bytes = status === 200 ? this.around(size, 0.2) : status < 400 ? 210 : 1245;
    const referrer = this.pick(REFERRERS);
    if (method === 'POST' || status >= 500)
      this.requests.push({
        time: time + second * 1000,
        server,
        path,
        client: who.split(' ')[1],
        status,
        duration,
      });
    return `${server} ${method} ${path} ${query} ${who} ${referrer} shop.example ${status} 0 ${bytes} ${duration}`;
  }

  private usualStatus(route: string): number {
    const chance = this.random();
    if (chance < 0.0012) return 500;
    if (route === '/account/login') return chance < 0.12 ? 401 : 302;
    if (route.includes('#') && chance < 0.025) return 404;
    return /^\/(?:assets|images)/.test(route) && chance > 0.7 ? 304 : 200;
  }
}

/** The paths of the access log and the application's in a folder, where they are written unless they are there. */
export async function ensureSampleLogs(folder: string): Promise<string[]> {
  const paths = sampleLogPaths(folder);
  if (paths.every((path) => existsSync(path))) return paths;
  const shop = new Shop();
  const access = [Buffer.from(HEADER)];
  for (let time = START; time < START + 2 * DAY; time += MINUTE) {
    access.push(Buffer.from(shop.minute(time)));
    if (time % HOUR === 0) await yieldToEventLoop();
  }
  await mkdir(folder, { recursive: true, mode: 0o700 });
  const texts = [Buffer.concat(access), Buffer.from(applicationLog(shop.requests))];
  // One that is there may be open.
  for (const [at, path] of paths.entries()) if (!existsSync(path)) await writeAtomically(path, texts[at]);
  return paths;
}

export const sampleLogPaths = (folder: string): string[] =>
  ['sample-shop.log', 'sample-shop-app.log'].map((name) => join(folder, name));
