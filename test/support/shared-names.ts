const WINDOWS =
  'Mozilla/5.0 (Windows NT 10.0; Win64; x64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/120.0 Safari/537.36';
const request = (second, status, agent) =>
  `192.0.2.1 - - [01/Mar/2026:10:00:0${second} +0000] "GET /a HTTP/1.1" ${status} 5 "-" "${agent}"\n`;
const record = (second, values) => `${JSON.stringify({ time: `2026-03-01T10:00:0${second}Z`, ...values })}\n`;

/** Three files, of which the last has columns whose names stand for fields in the first two. */
export const SHARED_NAMES = {
  'access.log': request(0, 200, WINDOWS) + request(1, 500, 'curl/8.0'),
  'usual.log': record(2, { msg: 'hello' }) + record(3, { msg: 'bye' }),
  'own.log':
    record(4, { message: 'a', msg: 'first', os: 'plan9', 'sc-status': 'late', bot: false }) +
    record(5, { message: 'b', msg: 'hello', os: 'Windows', bot: true }) +
    record(6, { message: 'hello', agent: WINDOWS }),
};
