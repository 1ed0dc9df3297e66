import { describe, expect, test } from 'vitest';
import { derivationOf, FIELDS, fieldsFrom, STANDARD_FIELDS } from '../../../core/fields/fields';
import { meaningOf, SERVER_VARIABLES } from '../../../core/fields/key-names';
import { W3C_NAMES } from '../../../core/fields/names';
import { Entry } from '../../../formats/entry';
import { HAS_BITS } from '../../../store/field-bits';
import { scratchFolder, withLog } from '../../support/engine';
import { SHARED_NAMES } from '../../support/shared-names';

const { write } = scratchFolder();
const paths = () => Object.entries(SHARED_NAMES).map(([name, text]) => write(name, text));

describe('the list of fields', () => {
  test('gives each field of a log a place in an entry and a bit of its own', () => {
    expect(Object.keys(new Entry())).toEqual(expect.arrayContaining(fieldsFrom('log')));
    const bits = [...HAS_BITS.values()];
    expect(new Set(bits).size).toBe(fieldsFrom('log').length);
    expect(bits).not.toContain(0);
  });

  test('derives fields only from standard text', () => {
    const sources = FIELDS.flatMap(({ name }) => derivationOf(name)?.from ?? []);
    expect(new Set(sources.map((from) => STANDARD_FIELDS.get(from)))).toEqual(new Set(['text']));
  });

  test('a W3C name or a server’s variable means the same as a key', () => {
    const fieldOf = (slot) => (slot === 'target' ? 'path' : slot);
    for (const [name, field] of W3C_NAMES) expect(fieldOf(meaningOf(name)?.slot), name).toBe(field);
    for (const [slot, names] of Object.entries(SERVER_VARIABLES))
      for (const name of names.split(' ').filter((name) => meaningOf(name)))
        expect(meaningOf(name).slot, name).toBe(slot);
  });
});

describe.each([true, false])('a name that is a column in one file (kernel: %s)', (useKernel) => {
  const opened = (use) => withLog(paths(), use, { useKernel });

  test('stands for its field in the others, in filters', () =>
    opened(async ({ rows, filter }) => {
      const found = async (text) =>
        (await rows({ filter: filter(text) })).map(
          ({ fields }) => `${fields.file.split(/[\\/]/).at(-1)} ${fields.line}`,
        );
      expect(await found('os:Windows')).toEqual(['access.log 1', 'own.log 2']);
      expect(await found('os:plan9')).toEqual(['own.log 1']);
      expect(await found('is:bot')).toEqual(['access.log 2', 'own.log 2']);
      expect(await found('msg:hello')).toEqual(['usual.log 1', 'own.log 2']);
      expect(await found('sc-status:5xx')).toEqual(['access.log 2']);
      expect(await found('sc-status:late')).toEqual(['own.log 1']);
      expect(await found('has:os -os:Windows')).toEqual(['own.log 1']);
    }));

  test('and in groups, exports, SQL and rows', () =>
    opened(async ({ engine, id, rows, exported }) => {
      const { groups } = await engine.group(id, { by: ['os'], zone: 'UTC', measures: [], skipMissing: true });
      expect(groups.map(({ key, count }) => [key[0], count])).toEqual([
        ['Windows', 2],
        ['plan9', 1],
      ]);
      const csv = String(await exported('csv', { columns: ['os', 'msg', 'sc-status'] }));
      expect(csv.trim().split(/\r?\n/).slice(1)).toEqual([
        'Windows,,200',
        ',,500',
        ',hello,',
        ',bye,',
        'plan9,first,late',
        'Windows,hello,',
        ',,',
      ]);
      const { result } = await engine.sql(id, {
        text: "SELECT count(*) FROM logs WHERE os = 'Windows'",
        zone: 'UTC',
      });
      expect(await engine.sqlRows(id, { result: result.id, offset: 0, limit: 1 })).toEqual([[2]]);
      expect((await rows()).map(({ fields }) => fields.os)).toEqual([
        'Windows',
        undefined,
        undefined,
        undefined,
        'plan9',
        'Windows',
        undefined,
      ]);
    }));
});

test('a column that a file shows late holds for all of that file, at any shard size', async () => {
  const line = (more) =>
    JSON.stringify({ time: '2026-03-01T10:00:00Z', agent: 'Mozilla/5.0 (Windows NT 10.0)', ...more });
  const path = write('late.log', `${`${line()}\n`.repeat(200)}${line({ os: 'Windows' })}\n`);
  for (const shardBytes of [500, 1 << 20])
    await withLog(
      path,
      async ({ rows, filter }) => expect(await rows({ filter: filter('os:Windows') })).toHaveLength(1),
      { shardBytes },
    );
});
