import { Entry } from './entry';
import type { Format } from './format';

/** What a file of no known format opens as. */
export const plain: Format<null> = {
  name: 'plain',
  title: 'Plain lines',
  samples: ['first light\nsecond thoughts'],
  learn: () => null,
  reader: () => ({
    parse(text) {
      const entry = new Entry();
      entry.message = text;
      return entry;
    },
    template: () => ({ steps: [{ before: '', scan: 'rest', field: 'message' }], end: '' }),
  }),
};
