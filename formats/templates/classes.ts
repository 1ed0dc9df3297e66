// The characters that a class of a regular expression takes.

export interface CharClass {
  /** By code. */
  ascii: boolean[];
  /** Whether it takes the characters past ASCII, or else none of them. Spaces among those are left aside. */
  takesWide: boolean;
}

const classes = new Map<string, CharClass>();

export function classOf(source: string): CharClass {
  let known = classes.get(source);
  if (!known) {
    const pattern = new RegExp(`^(?:${source})$`, 's');
    const ascii = Array.from({ length: 128 }, (_, code) => pattern.test(String.fromCharCode(code)));
    classes.set(source, (known = { ascii, takesWide: pattern.test('中') }));
  }
  return known;
}

export function areDisjoint(one: string, other: string): boolean {
  const [first, second] = [classOf(one), classOf(other)];
  return (
    !(first.takesWide && second.takesWide) && !first.ascii.some((takes, code) => takes && second.ascii[code])
  );
}
