// Writes the third-party notices for what the last build bundled, and for the dependencies that go with it.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dependenciesOf, noticesFor } from './licences.mjs';
import { BUNDLES, recordOf } from './record-bundled.mjs';

const TARGET = 'out/THIRD-PARTY-NOTICES.txt';
const HEADING = `Sluice includes the software and fonts below, each under its own licence.
A packaged app also includes Electron: see LICENSE.electron.txt and LICENSES.chromium.html.
`;
/** Its standard library is compiled into the kernel. */
const KERNEL_COMPILER = 'node_modules/assemblyscript';

try {
  rmSync(TARGET, { force: true });
  const bundled = BUNDLES.flatMap((bundle) => JSON.parse(readFileSync(recordOf(bundle), 'utf8')));
  writeFileSync(TARGET, `${HEADING}\n${noticesFor([...bundled, KERNEL_COMPILER, ...dependenciesOf('.')])}`);
} catch (error) {
  console.error(`The third-party notices cannot be written.\n${error.message}`);
  process.exit(1);
}
