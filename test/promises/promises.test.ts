// The two promises, checked against what each release really did (see record.mjs):
//
// 1. A script written against a release keeps working. New JSON keys, and new columns after the old, are no break.
// 2. What users stored with a release opens whole: state.json, format files and exports.
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, it, vi } from 'vitest';
import { root, scratchFolder, withLog } from '../support/engine';
import { ANSWERS, copyInputs, routesOf, run, statePath, withServer } from './ask.mjs';
import { comparable, withoutNewKeys } from './compare.mjs';

vi.setConfig({ maxConcurrency: 2 });

const cli = join(root, 'main', 'cli.js');
const releases = readdirSync(ANSWERS);

it('has the answers of the first release', () => expect(releases).toContain('773576f'));

describe.each(releases)('as in release %s', (release) => {
  const scratch = scratchFolder();
  const answers = (name) => JSON.parse(readFileSync(join(ANSWERS, release, `${name}.json`), 'utf8'));

  beforeAll(() => {
    copyInputs(scratch.path());
    cpSync(join(ANSWERS, release, 'exports'), scratch.path('exports'), { recursive: true });
  });

  for (const command of [...answers('commands'), ...answers('reopened')]) {
    it.concurrent(`sluice ${command.args.join(' ')}`, async ({ expect }) => {
      const expectKept = (form, output, lines) => {
        const { now, recorded } = comparable(form, output, lines.join('\n'));
        expect(now).toEqual(recorded);
      };
      const { status, stdout, stderr, files } = await run(cli, scratch.path(), command);
      expect(status, stderr).toBe(command.status);
      expectKept(command.form, stdout, command.stdout);
      for (const [name, form] of Object.entries(command.writes ?? {})) {
        expect(files[name], name).not.toBeNull();
        expectKept(form, files[name], command.files[name]);
      }
    });
  }

  it.each(Object.entries(answers('filters')))('filters select the same rows of %s', (log, recorded) =>
    withLog(scratch.path(log), async ({ rows, filter }) => {
      const selected = {};
      for (const text of Object.keys(recorded)) {
        const lines = (await rows({ filter: filter(text) })).map(({ fields }) => fields.line);
        selected[text] = lines.sort((a, b) => a - b).join(' ');
      }
      expect(selected).toEqual(recorded);
    }),
  );

  it('serve has the same routes', async () => {
    const routes = await withServer(cli, scratch.path('routes'), ({ url }) => routesOf(url));
    expect(routes).toMatchObject(answers('routes'));
  });

  it('state.json opens whole, and is still whole once it has been saved again', async () => {
    const folder = scratch.path('state');
    const { preferences, logs } = answers('state');
    const expectWhole = ({ state, events }) => {
      expect(withoutNewKeys(state, { preferences, logs })).toEqual({ preferences, logs });
      expect(events.filter((event) => 'notice' in event)).toEqual([]);
    };
    cpSync(join(ANSWERS, release, 'state.json'), statePath(folder));
    await withServer(cli, folder, async ({ call }) => {
      expectWhole(await call('start'));
      await call('savePreferences', { panes: preferences.panes });
      expectWhole(await call('start'));
    });
  });
});
