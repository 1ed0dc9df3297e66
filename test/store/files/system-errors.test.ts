import { expect, it } from 'vitest';
import { cannotRead } from '../../../store/files/system-errors';

it("points to the network for Windows' unknown error", () => {
  const path = '\\\\web01\\logs';
  const error = Object.assign(new Error(`UNKNOWN: unknown error, stat '${path}'`), { code: 'UNKNOWN' });
  expect(cannotRead(path, error).message).toMatch(/^Cannot read \S+: .*network share/);
});
