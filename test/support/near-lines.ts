// Lines that nearly have the shape of others, made to break the promise of a template.
import { seeded } from './logs';

const WORDS = [
  ...'cart saved alice Store x Z T E I a1b2c3d4e5 deadbeef é 启动 ERROR error Error WARN info Info TRACE fatal PHP log'.split(
    ' ',
  ),
  ...'GET POST get HTTP took in time status sent Completed finished retry not timeout from to client of id size'.split(
    ' ',
  ),
  ...'ms s sec min B bytes OK Not UTC CET IST PM am Mar May Mon at on since stdout stderr true null Exception panic'.split(
    ' ',
  ),
  ...'a.b a-b a_b app.log app.error Europe/Paris shop.example.com fe80::1 10.0.0.1 /a /a/b?c=1 http://h/p 5ms 12B -'.split(
    ' ',
  ),
];
const NUMBERS =
  '0 1 7 00 07 12 13 24 30 31 59 60 99 123 200 204 404 500 999 2024 0404 65536 1.5 0.250 20260301 1772359200 1772359200123 12345678901234567'.split(
    ' ',
  );
const MARKS = [
  ...' \t,;|:.="\'()[]{}<>/\\-+#%&?*~^@_',
  '  ',
  ', ',
  ': ',
  '\u00a0',
  '\\n',
  '\\"',
  '""',
  '\\u0041',
];
const PHRASES = [
  'took 35 ms',
  'user=ann',
  'status=500',
  '{"a":1}',
  'GET /x 500',
  '10:00:01',
  '2026-03-01 10:00:01',
  'error:',
  '[warn]',
  '500 Internal Server Error',
];

/** `count` lines, each one of `lines` with a few of its words, numbers or marks changed. */
export function nearLines(lines, seed, count) {
  const { pick, below } = seeded(seed);
  const digits = (text) => text.replace(/\d/g, (digit) => (below(3) === 0 ? below(10) : digit));
  const change = (piece) => {
    const way = below(20);
    if (way === 0) return '';
    if (way === 1) return piece + pick(MARKS);
    if (way === 2) return `${piece} ${pick(PHRASES)}`;
    if (way === 3) return pick([...WORDS, ...NUMBERS]);
    if (/^\d/.test(piece)) return way < 12 ? digits(piece) : pick(NUMBERS);
    return /^[A-Za-z]/.test(piece) ? pick(WORDS) : pick(MARKS);
  };
  const made = [];
  while (made.length < count) {
    // A changed line may teach a template too, which its own neighbours then put to the test.
    const line =
      made.length > 0 && below(3) === 0
        ? made[made.length - 1 - below(Math.min(made.length, 5))]
        : pick(lines);
    const pieces = line.match(below(2) === 0 ? /\d+|[A-Za-z]+|[^]/g : /\w[\w./-]*|[^]/g) ?? [''];
    const solid = [...pieces.keys()].filter((at) => /\w/.test(pieces[at]));
    for (let changes = 1 + (below(3) === 0 ? 1 : 0); changes > 0; changes--) {
      const at = solid.length > 0 && below(6) > 0 ? pick(solid) : below(pieces.length);
      pieces[at] = change(pieces[at]);
    }
    made.push(pieces.join(''));
  }
  return made;
}
