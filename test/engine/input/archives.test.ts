// Each kind of archive is made by its own tool.
import { execSync, spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { decodeNames } from '../../../workers/unpack/member-names';
import { scratchFolder, withLog } from '../../support/engine';
import { makeLog, seeded } from '../../support/logs';
import { needs } from '../../support/needs';

const TOOLS = ['tar', 'gzip', 'bzip2', 'xz', 'zstd', 'zip', '7zz'];
const withTools = needs(
  `GNU ${TOOLS.join(', ')}`,
  process.platform === 'linux' && TOOLS.every((tool) => !spawnSync(tool, ['--help']).error),
);
const scratch = scratchFolder();
const text = makeLog('combined', { entries: 6000 });
scratch.write('a.log', text);

let made = 0;
/** Runs a command that writes `$OUT`. The name says nothing of the kind. */
function make(command) {
  const path = scratch.path(`made-${++made}.bin`);
  execSync(command, { cwd: scratch.path(), env: { ...process.env, OUT: path }, stdio: 'pipe' });
  return path;
}

const whole = `${String(text).trimEnd()}\n`;

async function outcomeOf(path, { status: { phase, rows, complete, failure, warnings, files }, exported }) {
  const read = rows > 0 ? String(await exported('raw')) : '';
  return {
    phase,
    rows,
    complete,
    warnings,
    said: [failure?.message ?? [], warnings].flat().join('\n'),
    names: files.map((file) => file.path.slice(path.length)),
    text: read === whole ? 'whole' : whole.startsWith(read.slice(0, -1)) ? 'its start' : 'other',
  };
}
const read = (path) => withLog(path, (log) => outcomeOf(path, log), { request: { durationUnit: 'us' } });

const CHECKED = {
  gzip: 'gzip -c a.log >$OUT',
  bzip2: 'bzip2 -1c a.log >$OUT',
  xz: 'xz -1c a.log >$OUT',
  zstd: 'zstd -c a.log >$OUT',
  zip: 'zip -q $OUT a.log',
  Deflate64: '7zz a -tzip -mx1 -mm=deflate64 $OUT a.log',
  '7z': '7zz a -t7z -mx1 $OUT a.log',
  'tar.gz': 'tar czf $OUT a.log',
  'tar.xz': 'tar c a.log | xz -1 >$OUT',
};
const OTHERS = {
  tar: 'tar cf $OUT a.log',
  'tar in pax': 'tar cf $OUT --format=pax a.log',
  'tar.bz2': 'tar cjf $OUT a.log',
  'tar.zst': 'tar c a.log | zstd >$OUT',
  'xz in two streams, with SHA-256 and a filter':
    '(head -n 99 a.log | xz -1C sha256; tail -n +100 a.log | xz --delta --lzma2=preset=1) >$OUT',
  'zstd in two frames': '(head -n 99 a.log | zstd; tail -n +100 a.log | zstd --no-check) >$OUT',
  'zip that was streamed': 'zip -q - - <a.log | cat >$OUT',
  ...Object.fromEntries(
    ['copy', 'bzip2', 'lzma', 'ppmd'].map((method) => [
      `zip by ${method}`,
      `7zz a -tzip -mm=${method} $OUT a.log`,
    ]),
  ),
  'gzip in tar in xz in zip': 'gzip -kf a.log && tar c a.log.gz | xz -1 >t.txz && zip -q $OUT t.txz',
  'zip in 7z in tar': 'zip -q i.zip a.log && 7zz a i.7z i.zip && tar cf $OUT i.7z',
};

withTools.describe('an archive', () => {
  it.each(Object.entries({ ...CHECKED, ...OTHERS }))('reads as the file did: %s', async (_, command) =>
    expect(await read(make(command))).toMatchObject({ said: '', complete: true, text: 'whole' }),
  );

  it('in zstd --long has the text that lies far back', async () => {
    const { below } = seeded(17);
    const filler = Array.from({ length: 150_000 }, () => `${'pad '.repeat(60)}${below(1e9)}\n`).join('');
    scratch.write('long.log', whole + filler + whole);
    const path = make('zstd -c --long=27 long.log >$OUT');
    await withLog(path, async ({ status, exported }) => {
      expect(status.complete).toBe(true);
      expect((await exported('raw')).equals(readFileSync(scratch.path('long.log')))).toBe(true);
    });
    expect((await read(make('zstd --long=31 <a.log >$OUT'))).said).toMatch(/2 GiB or more of memory/);
  });

  it.each(Object.entries(CHECKED))(
    'that is damaged says which rows can be trusted: %s',
    async (kind, command) => {
      const bytes = readFileSync(make(command));
      const cut = await read(scratch.write('cut', bytes.subarray(0, bytes.length * 0.7)));
      const verdict = kind === 'Deflate64' ? /Any of its rows may be wrong/ : /is damaged: it ends early/;
      expect(cut).toMatchObject({ complete: false, said: expect.stringMatching(verdict) });
      if (kind !== 'Deflate64') expect(cut.text).toBe('its start');
      // A 7z archive keeps its list of files at its end.
      if (kind !== '7z') expect(cut.rows).toBeGreaterThan(3000);

      for (const share of [0.3, 0.55, 0.8]) {
        const flipped = Buffer.from(bytes);
        flipped[Math.floor(bytes.length * share)] ^= 4;
        const { said, complete, text } = await read(scratch.write('flipped', flipped));
        if (text !== 'whole')
          expect([complete, said]).toEqual([false, expect.stringMatching(/Any of its rows may be wrong/)]);
      }
    },
  );

  it.each(['gzip', 'xz', 'bzip2', 'zstd'])(
    'with something behind it keeps its rows, and says so: %s',
    async (kind) => {
      for (const behind of ['rubbish behind it', '\0\0rubbish behind it']) {
        const path = scratch.write(
          'behind',
          Buffer.concat([readFileSync(make(CHECKED[kind])), Buffer.from(behind)]),
        );
        expect(await read(path)).toMatchObject({
          text: 'whole',
          complete: false,
          said: expect.stringMatching(/what follows its end/),
        });
      }
    },
  );

  it('of /var/log gives its logs, and names the binary files that it skips', async () => {
    const long = `${'deep/'.repeat(30)}größe.log`;
    scratch.write(
      'var/log/lastlog',
      Buffer.concat([Buffer.alloc(292_000), Buffer.from('pts/0'), Buffer.alloc(287)]),
    );
    scratch.write('var/log/wtmp', Buffer.concat([Buffer.from('\x07\0\0\0pts/0'), Buffer.alloc(375)]));
    scratch.write('var/log/empty.log', '');
    scratch.write('var/log/syslog.2.gz', gzipSync('Mar  4 10:00:00 web1 cron[1]: older\n'));
    scratch.write(`var/log/${long}`, whole);
    execSync(
      'ln -s syslog.2.gz link; for at in 1 2 3 4 5 6; do echo x | dd of=holes bs=1M seek=$at status=none; done',
      { cwd: scratch.path('var/log') },
    );
    for (const format of ['gnu', 'pax']) {
      const { names, warnings, rows } = await read(
        make(`tar czSf $OUT --sort=name --format=${format} var/log`),
      );
      expect([rows, ...names]).toEqual([6001, `!var/log/${long}`, '!var/log/syslog.2.gz']);
      expect(
        warnings.map(
          (warning) => /\/(\w+) (?:is a binary|was stored as a sparse)/.exec(warning)?.[1] ?? warning,
        ),
      ).toEqual(['holes', 'lastlog', 'wtmp']);
    }
  });

  it('in tar goes on past a header that is corrupt, and notices one that was cut between files', async () => {
    for (const name of 'xyz') scratch.write(`${name}.log`, `${name}\n`);
    const bytes = readFileSync(make('tar cf $OUT x.log y.log z.log'));
    const listDamage = expect.stringMatching(/list of its files is not whole/);
    expect(await read(scratch.write('short', bytes.subarray(0, 1024)))).toMatchObject({
      names: ['!x.log'],
      said: listDamage,
    });
    bytes[1024] ^= 1;
    expect(await read(scratch.write('header', bytes))).toMatchObject({
      names: ['!x.log', '!z.log'],
      said: listDamage,
    });
  });

  it.each([
    ['7zz a -t7z -psecret $OUT a.log', /is encrypted/],
    ['7zz a -t7z -psecret -mhe $OUT a.log', /encrypted/],
    ['zip -qP secret $OUT a.log', /is encrypted/],
    ['cat a.log | gzip | gzip | gzip | gzip >$OUT', /packed more than 3 times/],
    ['tar cf 1.t a.log; tar cf 2.t 1.t; tar cf 3.t 2.t; tar cf $OUT 3.t', /packed more than 3 times/],
  ])('is refused with the cause after %s', async (command, cause) =>
    expect(await read(make(command))).toMatchObject({ phase: 'failed', said: expect.stringMatching(cause) }),
  );

  it('in zip has names from a code page of Windows', async () => {
    const bytes = readFileSync(make('cp a.log NNNNNN.log && zip -q $OUT NNNNNN.log'));
    const name = iconv.encode('Журнал', 'cp866').toString('latin1');
    const path = scratch.write(
      'named',
      Buffer.from(bytes.toString('latin1').replaceAll('NNNNNN', name), 'latin1'),
    );
    expect((await read(path)).names).toEqual(['!Журнал.log']);
  });
});

it.each([
  ['cp437', 'Protokolle/größe.log', 'été.log', 'Übersicht.log'],
  ['cp850', 'relatório de produção.log', 'Søren.log'],
  ['cp866', 'журнал ошибок.log', 'Сервер1/лог.txt'],
  ['cp932', 'アクセスログ.log', '障害記録.log'],
  ['cp936', '访问日志.log', '错误.log'],
  ['cp949', '접속기록.log'],
  ['cp950', '存取記錄.log'],
  ['utf-8', 'журнал.log'],
])('reads names in %s', (page, ...names) => {
  for (const name of names) expect(decodeNames([iconv.encode(name, page)])).toEqual([name]);
});
