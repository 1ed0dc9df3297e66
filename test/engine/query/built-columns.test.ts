import { expect, test } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';
import { jsonLog } from '../../window/logs';
import { wideLog } from '../../support/wide-log';

const scratch = scratchFolder();

test('columns that are built together hold what the rows do, whichever reader takes each', async () => {
  const wide = wideLog(600).split(/(?<=\n)/);
  const text = wide.map((line, n) => (n % 20 ? line : `${line}${jsonLog()}not a record\n`)).join('');
  await withLog(scratch.write('mixed.jsonl', text), async ({ engine, id, rows }) => {
    const fields = ['svc', 'job.queue', 'message', 'coupon', 'risk', 'cached'];
    const [, ...answers] = await Promise.all(
      ['pattern', ...fields].map((field) =>
        engine.group(id, { by: [field], zone: 'UTC', measures: ['count'] }),
      ),
    );
    const entries = (await rows()).filter((row) => row.fields.parse !== 'unparsed');
    fields.forEach((field, at) => {
      const expected = new Map();
      for (const {
        fields: { [field]: value = null },
      } of entries)
        expected.set(value, (expected.get(value) ?? 0) + 1);
      expect(new Map(answers[at].groups.map(({ key, count }) => [key[0], count])), field).toEqual(expected);
    });
  });
});
