import { SIGNS } from '../../../formats/learn/signs';
import { SIGN_BITS } from '../../../workers/kernel/step-writer';
import { kernel } from '../../support/kernel-check';
import { expect, test } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { seeded } from '../../support/logs';

const { write } = scratchFolder();
const TIME = '2026-03-01T10:00:00.000Z';
const PIECES = [
  ...[
    'saved',
    'the cart',
    'took',
    'finished in',
    'Completed',
    'for',
    'é',
    '7',
    '35',
    '1,250',
    '404',
    '500 Internal Server Error',
  ],
  ...[
    'ms',
    's',
    'sec',
    'µs',
    'min',
    'user=ann',
    'id=7',
    '{"cart":7}',
    'GET',
    'PROPFIND',
    '/cart',
    'HTTP/1.1',
    'ERROR',
    'error:',
    '[warn]',
  ],
  ...['10:00:01', '2026-03-01 10:00:01', '1772359200', '192.0.2.1', 'panic: lost'],
];
const WRITERS = {
  'an application log': (text) => `${TIME} INFO [main] shop.Store - ${text}`,
  'JSON with levels': (msg) => JSON.stringify({ time: TIME, level: 'info', msg }),
  'JSON without levels': (msg) => JSON.stringify({ time: TIME, msg }).replaceAll('=', '\\u003d'),
  'JSON with inferred keys': (msg, at) =>
    JSON.stringify({
      seen: TIME,
      http: { verb: 'GET', page: '/a', result: at % 3 ? 200 : 500, ua: 'curl' },
      msg,
    }),
  'plain text': (text) => `we ${text}`,
};

test.each(Object.entries(WRITERS))(
  'the kernel hands back every message of %s that holds more',
  async (name, line) => {
    const { pick } = seeded(7);
    const message = () =>
      Array.from({ length: pick([1, 2, 3, 5]) }, () => pick(PIECES) + pick([' ', ' ', '']))
        .join('')
        .trim();
    const lines = Array.from({ length: 3000 }, (_, at) =>
      line(at < 100 || at % 2 ? 'saved the cart' : message(), at),
    );
    const path = write(`${name}.log`, `${lines.join('\n')}\n`);
    const all = async ({ engine, id, status, exported }) => ({
      status: { ...status, version: 0, revision: 0 },
      summary: await engine.summary(id, {}),
      rows: String(await exported('jsonl')).split('\n'),
    });
    expect(await withLog(path, all, { workers: 1 })).toEqual(
      await withLog(path, all, { workers: 1, useKernel: false }),
    );
  },
);

test.each(Object.keys(SIGNS))('the kernel finds exactly the signs of %s that the readers do', (sign) => {
  const { pick, below } = seeded(3);
  const pieces = [
    ...PIECES,
    ...'took in IN HTTP PHP Error fatal _ %LINK-3 T100000 .10 -10 :1 10 0 [ ] ) | > - / = { " a Z'.split(' '),
    ' ',
    ' ',
    '\t',
  ];
  kernel.reset();
  const at = kernel.allocate(1024) + 32;
  for (let run = 0; run < 10_000; run++) {
    const text = Array.from({ length: 1 + below(6) }, () => pick(pieces)).join('');
    const end = at + kernel.memory.write(`${text}\n`, at) - 1;
    if (Boolean(kernel.call.showsSigns(at, end, SIGN_BITS[sign])) !== SIGNS[sign].test(text))
      expect.fail(JSON.stringify(text));
  }
});
