import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

// The hang itself needs garbage to be collected in the last moment of the process, which no test can arrange.
test('nothing that is built for Node uses a finalizer, which can keep Electron 25 from ending', () => {
  const scripts = readdirSync('out/main', { recursive: true }).filter((name) => name.endsWith('.js'));
  const uses = (name) => readFileSync(join('out/main', name), 'utf8').includes('new FinalizationRegistry');
  expect(scripts).toContain('electron.js');
  expect(scripts.filter(uses)).toEqual([]);
});
