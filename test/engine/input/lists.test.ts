import { appendFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { scratchFolder, withLog } from '../../support/engine';

const scratch = scratchFolder();
const batch = (...numbers: number[]) =>
  `${JSON.stringify({ Records: numbers.map((n) => ({ time: `2026-03-01T10:00:0${n}Z`, msg: `m${n}` })) })}\n`;
const line = (text: string) => `2026-03-01 10:00:00 INFO ${text}\r\n`;
const wide = (text: string) => Buffer.from(`\ufeff${text}`, 'utf16le');
const messages = async ({ rows }) => (await rows()).map(({ fields }) => fields.message);
const shows = (log, ...expected: string[]) =>
  expect.poll(() => messages(log), { timeout: 20_000, interval: 50 }).toEqual(expected);

describe('lists of entries', () => {
  it('are opened in plain, packed and UTF-16 files, and a cut one is reported', () => {
    const contents = [batch(1), gzipSync(batch(2)), wide(batch(3)), batch(4).slice(0, -3)];
    contents.forEach((content, at) => scratch.write(`kinds/${at}`, content));
    return withLog(scratch.path('kinds'), async (log) => {
      expect(await messages(log)).toEqual(['m1', 'm2', 'm3', 'm4']);
      expect(log.status.warnings).toEqual([expect.stringMatching(/3 is cut short in a list/)]);
    });
  });

  it('are followed, from a half-written batch on and into a new file', () => {
    const path = scratch.write('followed/a', batch(1, 2) + batch(3, 4).slice(0, 70));
    const follow = async (log) => {
      await shows(log, 'm1', 'm2');
      appendFileSync(path, batch(3, 4).slice(70));
      await shows(log, 'm1', 'm2', 'm3', 'm4');
      scratch.write('followed/b', batch(5, 6));
      await shows(log, 'm1', 'm2', 'm3', 'm4', 'm5', 'm6');
      expect((await log.engine.status(log.id)).warnings).toEqual([]);
    };
    return withLog(scratch.path('followed'), follow, { request: { follow: true } });
  });
});

describe('another encoding', () => {
  it('is read far down a file', () => {
    const path = scratch.write(
      'far',
      Buffer.concat([Buffer.from(line('a').repeat(6000)), wide(line('上海'))]),
    );
    return withLog(path, async (log) => {
      expect((await messages(log)).slice(5999)).toEqual(['a', '上海']);
      expect(log.status.warnings).toEqual([]);
    });
  });

  it('is read while following', () => {
    const path = scratch.write('turns', line('a'));
    const follow = async (log) => {
      appendFileSync(path, wide(line('上海')));
      await shows(log, 'a', '上海');
      appendFileSync(path, line('é'));
      await shows(log, 'a', '上海', 'é');
    };
    return withLog(path, follow, { request: { follow: true } });
  });
});
