import { expect, it } from 'vitest';
import { comparable } from './compare.mjs';

it.each([
  ['json', '{"b":[{"c":1,"d":2}],"a":null,"e":3}', '{"a":null,"b":[{"c":1}]}'],
  ['jsonl', '{"a":1,"b":2}\n', '{"a":1}\n'],
  ['csv', 'a,b,c\r\n"x,\n""y""",,3\r\n', 'a,b\r\n"x,\n""y""",\r\n'],
  ['parquet', '["a","b"]\n["INTEGER","DOUBLE"]', '["a"]\n["INTEGER"]'],
  ['shape', '[{"a":2,"b":""},{"a":3}]', '[{"a":1}]'],
])('as %s, %j keeps the promise of %j', (form, output, recordedOutput) => {
  const { now, recorded } = comparable(form, output, recordedOutput);
  expect(now).toEqual(recorded);
});

it.each([
  ['json', '{}', '{"a":null}'],
  ['json', '{"a":"1"}', '{"a":1}'],
  ['json', '[1,2]', '[1]'],
  ['json', '{"status":{"200":1,"404":1}}', '{"status":{"200":1}}'],
  ['jsonl', '{"a":1}\n{"a":1}\n', '{"a":1}\n'],
  ['csv', 'a,c,b\n1,3,2\n', 'a,b\n1,2\n'],
  ['csv', 'a\n1\n', 'a,b\n1,2\n'],
  ['csv', 'a,b\n1\n', 'a\n1\n'],
  ['csv', 'a\n1\n2\n', 'a\n1\n'],
  ['csv', 'a\n1\n', 'a\r\n1\r\n'],
  ['csv', 'a\n1\n', '\ufeffa\n1\n'],
  ['parquet', '["a"]\n["BIGINT"]', '["a"]\n["INTEGER"]'],
  ['shape', '[]', '[{"a":1}]'],
  ['shape', '[{"a":1},{"a":"1"}]', '[{"a":1}]'],
])('as %s, %j breaks the promise of %j', (form, output, recordedOutput) => {
  const { now, recorded } = comparable(form, output, recordedOutput);
  expect(now).not.toEqual(recorded);
});
