import { join } from 'node:path';
import { expect, it } from 'vitest';
import { needs } from '../support/needs';
import { inBothEngines } from './both-engines';

const folder = process.env.SLUICE_PUBLIC_LOGS;

needs('the folder of public logs in SLUICE_PUBLIC_LOGS', folder).describe(
  'the IIS sample of HDInsight',
  () => {
    const log = inBothEngines(() => [join(folder, 'iis-hdinsight.log')]);

    it('has 646 entries, 30 errors and the same 25 slowest paths', async () => {
      expect(await log.same('summary', {})).toMatchObject({ entries: 646, errors: 30, repaired: 82 });
      const slowest = await log.same('group', { by: ['path'], zone: 'UTC', sort: 'avg', limit: 25 });
      expect(slowest.groups).toHaveLength(25);
      await log.sameExport({ as: 'csv' });
    });
  },
);
