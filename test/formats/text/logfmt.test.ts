import { expect, it } from 'vitest';
import { read, TEN } from '../read';

it('reads quoted, bare and empty values, and lone words as flags', async () => {
  const line = String.raw`ts=${TEN} lvl=eror msg="say \"hi\"\n" cart=17 version=1.10 id=9007199254740993 note= cached took=1.5s`;
  expect(await read(line)).toMatchObject({
    name: 'logfmt',
    rows: [
      {
        time: TEN,
        level: 'error',
        message: 'say "hi"\n',
        cart: 17,
        version: '1.10',
        id: '9007199254740993',
        note: null,
        cached: true,
        duration: 1500,
      },
    ],
  });
});

it('repairs a line that is cut inside a quote', async () => {
  expect((await read('level=info msg="cart sa')).rows).toMatchObject([
    { message: 'cart sa', parse: 'repaired' },
  ]);
});
