/** So that access.log.2 comes before access.log.10. */
export function inNaturalOrder(names: string[]): string[] {
  const keyed = names.map((name) => [name.replace(/\d+/g, (digits) => digits.padStart(20, '0')), name]);
  return keyed.sort(([a], [b]) => (a < b ? -1 : 1)).map(([, name]) => name);
}
