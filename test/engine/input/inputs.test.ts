import { mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { crc32, deflateRawSync, gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, it, vi } from 'vitest';
import { AllowedPaths } from '../../../cli/serve/allowed-paths';
import { fieldsIn, scratchFolder, statusOf, withLog } from '../../support/engine';
import { makeLog } from '../../support/logs';
import { onLinux, onUnix } from '../../support/needs';

const scratch = scratchFolder();
const line = (second, path = '/a') =>
  `192.0.2.1 - - [04/Mar/2025:10:00:${String(second).padStart(2, '0')} +0000] "GET ${path} HTTP/1.1" 200 5\n`;

function zip(files) {
  const [members, directory] = [[], []];
  for (const [name, text] of Object.entries(files)) {
    const data = deflateRawSync(text);
    const shared = Buffer.alloc(26);
    shared.writeUInt16LE(8, 4);
    [crc32(text), data.length, text.length, name.length].forEach((number, i) =>
      shared.writeUInt32LE(number, 10 + i * 4),
    );
    const place = Buffer.alloc(14);
    place.writeUInt32LE(Buffer.concat(members).length, 10);
    directory.push(Buffer.from('PK\x01\x02\0\0'), shared, place, Buffer.from(name));
    members.push(Buffer.from('PK\x03\x04'), shared, Buffer.from(name), data);
  }
  const end = Buffer.from('PK\x05\x06'.padEnd(22, '\0'));
  for (const at of [8, 10]) end.writeUInt16LE(Object.keys(files).length, at);
  end.writeUInt32LE(Buffer.concat(directory).length, 12);
  end.writeUInt32LE(Buffer.concat(members).length, 16);
  return Buffer.concat([...members, ...directory, end]);
}

describe.each(['w3c', 'application', 'json'])('a %s log reads as the clean file does', (kind) => {
  const text = `${String(makeLog(kind, { entries: 150 }))
    .replaceAll('\r', '')
    .trimEnd()}\n`;
  const variants = {
    'with a byte-order mark': `\ufeff${text}`,
    'in UTF-16LE': iconv.encode(text, 'utf-16le', { addBOM: true }),
    'in UTF-16BE without a mark': iconv.encode(text, 'utf-16be'),
    'in Windows-1252': iconv.encode(text, 'windows-1252'),
    'with CRLF': text.replaceAll('\n', '\r\n'),
    'with CR alone': text.replaceAll('\n', '\r'),
    'without a final newline': text.trimEnd(),
    'between runs of NULs': '\0'.repeat(20_000) + text + '\0'.repeat(5000),
    'in colour': text.replace(/^(?!#)(.{4})/gm, '\x1b[1;32m$1\x1b[0m'),
    'in gzip': gzipSync(text),
    'in UTF-16 in gzip in zip': zip({
      'inner.gz': gzipSync(iconv.encode(text, 'utf-16le', { addBOM: true })),
    }),
  };
  it.each(Object.keys(variants))('%s', async (name) => {
    const clean = await fieldsIn(scratch.write('clean', text));
    expect(await fieldsIn(scratch.write('variant', variants[name]), { shardBytes: 3000 })).toEqual(clean);
  });
});

describe('encodings', () => {
  it('reads a stray byte without spoiling the UTF-8 beside it', async () => {
    const bytes = Buffer.concat([Buffer.from('größe '), Buffer.of(0x80, 0xe9)]);
    expect(await fieldsIn(scratch.write('stray', bytes))).toMatchObject([{ message: 'größe €é' }]);
  });

  it('says when it assumed Windows-1252, and takes the word of the user instead', async () => {
    const path = scratch.write('cyrillic', iconv.encode(line(0, '/привет'), 'windows-1251'));
    expect(await statusOf(path)).toMatchObject({
      files: [{ encoding: 'windows-1252' }],
      warnings: [expect.stringMatching(/not UTF-8/)],
    });
    expect(await fieldsIn(path, { request: { encoding: 'windows-1251' } })).toMatchObject([
      { path: '/привет' },
    ]);
    expect((await statusOf(path, { request: { encoding: 'klingon' } })).failure).toMatchObject({
      code: 'usage',
    });
  });
});

describe('archives', () => {
  it('reads each file of a zip archive under its own name', async () => {
    const path = scratch.write('logs.zip', zip({ 'b.log': line(2), 'empty/': '', 'a.log': line(1) }));
    await withLog(path, async ({ rows }) =>
      expect((await rows()).map(({ fields }) => fields.file)).toEqual([`${path}!a.log`, `${path}!b.log`]),
    );
  });

  const text = makeLog('combined', { entries: 30_000 });
  const gzip = gzipSync(text);

  onUnix.it('keeps no named temporary file, even while the log is open', async () => {
    const path = scratch.write('big.gz', gzip);
    scratch.write('temp/.keep', '');
    vi.stubEnv('TMPDIR', scratch.path('temp'));
    await withLog(path, () =>
      expect(readdirSync(scratch.path('temp')).filter((name) => name.startsWith('sluice'))).toEqual([]),
    );
    vi.unstubAllEnvs();
  });
});

describe('many files', () => {
  it('opens folders and globs as one log in time order, each file once', async () => {
    scratch.write('site/a.log', line(1) + line(4));
    scratch.write('site/old/b.log.gz', gzipSync(line(2)));
    scratch.write('site/c.json', '{"time":"2025-03-04T10:00:03Z","level":"error","msg":"failed"}\n');
    const seconds = async (paths) =>
      (await fieldsIn(paths)).map(({ time }) => new Date(time).getUTCSeconds());
    expect(await seconds([scratch.path('site'), scratch.path('site/a.log')])).toEqual([1, 2, 3, 4]);
    expect(await seconds(scratch.path('site/**/*.{log,gz}'))).toEqual([1, 2, 4]);
  });

  describe('with the same content', () => {
    const text = makeLog('combined', { entries: 300 });
    const summary = async (paths) => {
      const { rows, warnings, complete } = await statusOf(paths, { request: { durationUnit: 'us' } });
      return [
        rows,
        complete,
        ...warnings.map((warning) => warning.replaceAll(scratch.path('same'), '').replaceAll('\\', '/')),
      ];
    };
    const [plain, packed] = [
      scratch.write('same/a.log', text),
      scratch.write('same/a.log.gz', gzipSync(text)),
    ];
    scratch.write('same/b.zip', zip({ 'a.log': text }));

    it.each([[['same']], [['same/*']], [['same', 'same/a.log']]])('are read once through %s', async (paths) =>
      expect(await summary(paths.map((name) => scratch.path(name)))).toEqual([
        300,
        true,
        '/a.log.gz has the same content as /a.log, and is read once.',
        '/b.zip!a.log has the same content as /a.log, and is read once.',
      ]),
    );

    it('count twice, with a warning, if both are named', async () =>
      expect(await summary([plain, packed])).toEqual([600, true, expect.stringMatching(/Both were named/)]));

    it('are told from files that differ in one byte, or that only begin alike', async () => {
      const changed = Buffer.from(text);
      changed[changed.indexOf('HTTP/1.', 20_000) + 7] ^= 1;
      scratch.write('near/a.log', text);
      scratch.write('near/b.log', changed);
      expect(await summary(scratch.path('near'))).toEqual([600, true]);
      scratch.write('near/c.log', `${text}\n${line(1)}`);
      expect(await summary(scratch.path('near'))).toEqual([
        901,
        true,
        expect.stringMatching(/c.log begins with all of .*a.log/),
      ]);
    });
  });

  onLinux.it('opens files whose names are not UTF-8, however they are found', async () => {
    const bytes = (name) => Buffer.concat([Buffer.from(scratch.path('')), Buffer.from(name, 'latin1')]);
    mkdirSync(bytes('/names/\xe9t\xe9'), { recursive: true });
    // Past the files that are held open, workers open them by name.
    for (let at = 0; at < 40; at++)
      writeFileSync(bytes(`/names/\xe9t\xe9/${String.fromCharCode(0xc0 + at)}.log`), line(at));
    scratch.write('names/%E9.log', line(50));
    const files = (path) =>
      withLog(scratch.path(path), async ({ rows }) =>
        (await rows()).map(({ fields, raw }) => raw && fields.file),
      );
    const all = await files('names');
    expect([all.length, all[39], all[40]]).toEqual([
      41,
      scratch.path('names/%E9t%E9/%E7.log'),
      scratch.path('names/%E9.log'),
    ]);
    expect(await files('names/%E9t%E9/%E7.log')).toEqual([all[39]]);
    expect(await files('names/\ufffdt\ufffd')).toEqual(all.slice(0, 40));
    expect(await files('names/*')).toEqual(all);
  });

  onLinux.it('keeps a browser from a link whose name is not UTF-8 and that leads elsewhere', async () => {
    scratch.write('served/a.log', line(1));
    symlinkSync(scratch.write('secret.log', line(2)), Buffer.from(scratch.path('served/\xe9.log'), 'latin1'));
    const allowed = new AllowedPaths();
    await allowed.add(scratch.path('served'));
    const { rows, warnings } = await statusOf(scratch.path('served'), {
      vetPath: (path) => allowed.check(path),
    });
    expect([rows, ...warnings]).toEqual([1, expect.stringMatching(/%E9.log/)]);
  });

  it('goes on past a bad file, and names it', async () => {
    const paths = [
      scratch.write('bad/empty', ''),
      scratch.path('bad/missing'),
      scratch.write('bad/good', line(1)),
    ];
    const { phase, rows, warnings } = await statusOf(paths);
    expect([phase, rows]).toEqual(['ready', 1]);
    expect(warnings.join()).toMatch(/missing: no such file.*empty is empty/);
  });
});

it.each([
  ['missing', null, /no such file/],
  ['empty', '', /is empty/],
  ['binary', Buffer.from(Array.from({ length: 5000 }, (_, i) => (i * 7919) >> 3)), /binary file/],
  ['image', Buffer.from('\x89PNG\r\n', 'latin1'), /an image/],
  ['nothing*', null, /No file matches/],
])('fails on a %s file with the cause', async (name, content, cause) => {
  const { phase, failure } = await statusOf(
    content === null ? scratch.path(name) : scratch.write(name, content),
  );
  expect([phase, failure.code]).toEqual(['failed', 'input']);
  expect(failure.message).toMatch(cause);
});
