// Small logs whose answers can be worked out by hand.

const count = (length: number) => Array.from({ length }, (_, at) => at);
const instant = (seconds: number) => new Date(Date.UTC(2026, 2, 1, 10) + seconds * 1000).toISOString();

const CHROME =
  'Mozilla/5.0+(Windows+NT+10.0;+Win64;+x64)+AppleWebKit/537.36+(KHTML,+like+Gecko)+Chrome/134.0.0.0+Safari/537.36';

export const IIS_HEADER =
  '#Fields: date time cs-method cs-uri-stem c-ip cs(User-Agent) sc-status sc-bytes time-taken';

/**
 * Request `n` is on line `n + 2`, `n` minutes after 10:00 on 1 March, and takes `n + 1` ms. Every 50th is
 * a 503 from /pay, and the others are for /items/n. Four clients take turns, of which the last is a bot.
 */
export function iisLine(n: number) {
  const [method, path, status] = n % 50 === 49 ? ['POST', '/pay', 503] : ['GET', `/items/${n}`, 200];
  const time = instant(n * 60)
    .slice(0, 19)
    .replace('T', ' ');
  return `${time} ${method} ${path} 10.0.0.${n % 4} ${n % 4 === 3 ? 'Googlebot/2.1' : CHROME} ${status} 100 ${n + 1}`;
}

export const iisLog = (requests = 1000) => [IIS_HEADER, ...count(requests).map(iisLine), ''].join('\r\n');

/** Common Log Format, which has no durations. */
export const commonLog = () =>
  count(60)
    .map(
      (n) =>
        `host${n % 3}.example - - [01/Jul/1995:00:${String(n).padStart(2, '0')}:00 -0400] "GET /a HTTP/1.0" 200 500\n`,
    )
    .join('');

export const LONG_ID = '9007199254740993123';

export const jsonLog = () =>
  count(30)
    .map(
      (n) =>
        `{"time":"${instant(n)}","level":"${n % 10 ? 'info' : 'error'}","msg":"job ${n}","job":{"id":${LONG_ID},"queue":"q${n % 2}"}}\n`,
    )
    .join('');

const TRACE = `java.lang.IllegalStateException: no stock
\tat shop.Orders.place(Orders.java:42)
\tat java.base/java.lang.Thread.run(Thread.java:833)
Caused by: java.io.IOException: disk full
\tat shop.Store.write(Store.java:7)
`;

/** Every tenth entry is an error with a stack trace. */
export const javaLog = (entries = 100) =>
  count(entries)
    .map((n) => {
      const time = instant(n).replace('T', ' ').replace('Z', '');
      return n % 10 === 9
        ? `${time} ERROR [main] shop.Orders - order ${n} failed\n${TRACE}`
        : `${time} INFO [main] shop.Orders - order ${n} placed\n`;
    })
    .join('');

/** One error, `packed away`, in xz. */
export const xzLog = () =>
  Buffer.from(
    '/Td6WFoAAATm1rRGAgAhARYAAAB0L+WjAQAlMjAyNi0wMy0wMSAxMDowMDowMCBFUlJPUiBwYWNrZWQgYXdheQoAAACjcrLMFiv4ygABPiarK06zH7bzfQEAAAAABFla',
    'base64',
  );
