import { describe, expect, it } from 'vitest';
import { KNOWN_RECORDS } from '../../../formats/catalogue/dialects';
import { read } from '../read';

describe.each(KNOWN_RECORDS)('$title', ({ samples }) => {
  it('gives the values of each sample without a warning', async () => {
    for (const { text, expect: values } of samples)
      expect(await read(text)).toMatchObject({ warnings: [], rows: [{ ...values, parse: 'ok' }] });
  });
});
