const START = Date.UTC(2026, 4, 4, 10);

/**
 * An hour of an access log and of its application's. From 10:28 on, orders fail for want of connections. From 10:40 to
 * 10:45 neither has a line, if `isSilent`. Only the requests of even minutes have an id that the application logs.
 */
export function shopLogs({ isSilent = false } = {}) {
  const [access, app] = [[], []];
  for (let n = 0; n < 7200; n++) {
    const [time, minute] = [new Date(START + n * 500).toISOString(), Math.floor(n / 120)];
    if (isSilent && minute >= 40 && minute < 45) continue;
    const path = ['/api/orders', '/api/cart', '/home'][n % 3];
    const fails = !isSilent && minute >= 28 && path === '/api/orders';
    const query = minute % 2 ? '' : `&rid=rq-${n}`;
    access.push(
      `10.0.${n % 7}.${n % 41} - - [04/May/2026:${time.slice(11, 19)} +0000] ` +
        `"GET ${path}?s=visitor${n % 5}x${query} HTTP/1.1" ${fails ? 500 : 200} 512 "-" "curl/8"`,
    );
    const say = (level, logger, text) =>
      app.push(`${time.slice(0, 23).replace('T', ' ')} ${level} [exec-${n % 8}] shop.${logger} - ${text}`);
    const request = `request ${query ? `rq-${n} ` : ''}of visitor${n % 5}x`;
    if (fails)
      say(
        'ERROR',
        'Orders',
        `${request} failed\njava.sql.SQLException: pool exhausted\n\tat shop.Pool.get(Pool.java:9)`,
      );
    else if (n % 499 === 5) say('ERROR', 'Mail', `mail ${n} bounced`);
    else say('INFO', 'Web', `${request} served`);
  }
  return { access: `${access.join('\n')}\n`, app: `${app.join('\n')}\n` };
}
