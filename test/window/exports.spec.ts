import { expect, test } from './sluice';

test('what was read before a cancel can be exported, and is called a part', async ({ sluice }) => {
  const parser = sluice.write(
    'slow.cjs',
    `const gate = new Int32Array(new SharedArrayBuffer(4));
     module.exports = (line) => (line[0] === 'b' && Atomics.wait(gate, 0, 0, 0.4), { message: line });`,
  );
  const lines = (letter, length, count) => `${letter.repeat(length)}\n`.repeat(count);
  const path = sluice.write('long.log', lines('a', 999, 9000) + lines('b', 99, 400_000));
  const page = await sluice.start([path], { options: { parser } });
  await expect(sluice.rows.first()).toContainText('aaa');
  await sluice.button('Cancel reading').click();
  await expect(page.getByText('Stopped after')).toBeVisible();

  await sluice.willSaveAs('part.log');
  await sluice.chooseFromMenu('exportRaw');
  await expect(page.getByText(/rows to part\.log\. That is only a part/)).toBeVisible();
  expect(sluice.read('part.log').slice(0, 1000)).toBe(lines('a', 999, 1));
});
