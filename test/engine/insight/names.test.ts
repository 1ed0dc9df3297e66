import { expect, test } from 'vitest';
import { exceptionIn } from '../../../core/fields/exception';
import { requestIds } from '../../../core/fields/request-ids';

test.each([
  ['save failed: java.sql.SQLException: pool exhausted', 'SQLException: pool exhausted'],
  [
    'x\na.WrapException: no\n\tat a.B.c(B.java:1)\nCaused by: a.IOException: disk 3 full\n\tat a.D.e(D.java:2)',
    'IOException: disk <*> full',
  ],
  [
    'x\nTraceback (most recent call last):\n  File "a.py", line 1, in f\n    raise ValueError(y)\nKeyError: \'id\'',
    'KeyError: <*>',
  ],
  ['Error: connect ECONNREFUSED\n    at f (/a.js:1:2)', 'Error: connect ECONNREFUSED'],
  ['Error writing history, calling onError in ExceptionHandler', undefined],
  ['loaded ParseError.java with LastError=0', undefined],
])('the exception in %j is %j', (text, name) => expect(exceptionIn(text)?.name).toBe(name));

test('the ids of a request are its named ones, then other tokens, and never its path, agent or session', () => {
  const trace = '4bf92f3577b34da6a3ce929d0e0e4736';
  const fields = {
    path: '/orders/ord-12345678',
    query: 'session=abcdef123456&rid=8812',
    agent: 'Build/QP1A190711',
    parent: `00-${trace}-00f067aa0ba902b7-01`,
  };
  expect(
    requestIds({ fields, raw: `2026-05-04T10:00:00Z ${Object.values(fields).join(' ')} 7f3a9c0e11` }),
  ).toEqual([
    { id: '8812', isNamed: true },
    { id: trace, isNamed: true },
    { id: '7f3a9c0e11', isNamed: false },
  ]);
});
