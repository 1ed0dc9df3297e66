import { expect, it } from 'vitest';
import { UNABLE_ON_SPARK } from '../../core/api/spark';
import { checkMeasured } from '../../spark/query/measuring';

it('measures duration under any of its names, and refuses every other field', () => {
  const names = { fields: ['duration', 'bytes', 'size'], aliases: { took: 'duration' } };
  for (const of of [undefined, 'duration', 'took', 'time-taken'])
    expect(() => checkMeasured(names, { of })).not.toThrow();
  for (const of of ['bytes', 'size'])
    expect(() => checkMeasured(names, { of })).toThrow(UNABLE_ON_SPARK.anyNumber);
});
