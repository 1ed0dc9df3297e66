import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { messagePattern } from '../../../core/fields/pattern';
import { visitPacked } from '../../../store/dictionary';
import { ShardDictionary } from '../../../workers/columns/shard-dictionary';
import { Kernel } from '../../../workers/kernel/kernel';
import { appLog } from '../../support/app-log';
import { root, scratchFolder, withLog } from '../../support/engine';
import { seeded } from '../../support/logs';

const scratch = scratchFolder();
const RUNS = Math.max(1, Number(process.env.RUNS ?? 1));
const kernel = new Kernel(new WebAssembly.Module(readFileSync(join(root, 'native', 'kernel.wasm'))));

/** Null if the kernel refuses the message. */
function kernelPattern(message) {
  kernel.reset();
  const at = kernel.allocate(8192);
  const address = kernel.allocate(kernel.call.dictionarySize(1, 1024));
  const dictionary = new ShardDictionary(kernel, address, 1, 1024);
  if (kernel.call.internPattern(address, at, at + kernel.memory.write(message, at, 8192)) < 0) return null;
  let pattern = '';
  visitPacked(dictionary.pack(new Uint32Array(0)), (value) => (pattern = value));
  return pattern;
}

const ORDINARY = [
  ...'   ""\'\'..::,,/17azQ_-$@\\=;()[]{}>|*\t',
  ...[
    'id',
    'db.example',
    'dead',
    'facade',
    '://',
    'c:\\',
    ', ',
    '"key":',
    '"a_":',
    'Error',
    'Exception',
    'rror',
  ],
  'a-rather-long-word',
];
const ODD = [
  ...'<\n\r\v\0\x7fé日😀、\u0085\u00a0\u1680\u2003\u2028\u202f\u205f\u3000\ufeff',
  '<*>',
  '\n\tat a.b(C:1)',
];

/** Each message draws on a few pieces only, so that rare neighbours meet. Some reach the length at which a line is cut. */
function randomMessage({ below, pick }, isOdd) {
  const pieces = Array.from({ length: 2 + below(6) }, () => pick(isOdd && below(3) === 0 ? ODD : ORDINARY));
  const message = Array.from({ length: below(16) }, () => pick(pieces)).join('');
  return below(8) === 0 ? `${'x'.repeat(385 + below(14))} ${message}` : message;
}

describe('the kernel', () => {
  it.each([
    ['masks every ordinary message as the plain code does', false],
    ['masks an odd message as the plain code does, or refuses it', true],
  ])('%s', (_, isOdd) => {
    const random = seeded(1);
    for (let run = 0; run < RUNS * 10_000; run++) {
      const message = randomMessage(random, isOdd);
      const [found, expected] = [kernelPattern(message), messagePattern(message)];
      if (found !== expected && !(isOdd && found === null))
        expect(found, JSON.stringify(message)).toBe(expected);
    }
  });

  it('masks messages in other scripts', () => {
    expect(kernelPattern('Größe 12 für 日本、ok')).toBe('Größe <*> für 日本、ok');
  });

  it('gives each row of a log the pattern that its export shows', async () => {
    const random = seeded(2);
    const lines = Array.from(
      { length: 500 },
      () => `2026-03-01 12:00:00 INFO ${randomMessage(random, true)}\n`,
    );
    const log = scratch.write(
      'app.log',
      appLog().split('\n').slice(3500, 4000).join('\n') + '\n' + lines.join(''),
    );
    await withLog(log, async ({ engine, id, exported, filter }) => {
      const by = ['line', 'pattern'];
      const { groups } = await engine.group(id, { by, measures: [], zone: 'UTC', sort: 'key' });
      const shown = String(await exported('jsonl', { columns: by, filter: filter('NOT is:unparsed') }));
      expect(groups.map(({ key }) => key)).toEqual(
        shown
          .trimEnd()
          .split('\n')
          .map((line) => Object.values(JSON.parse(line))),
      );
    });
  });
});
