export function parse(text) {
  if (text === 'throw') throw new Error('no good');
  const [first, ...more] = text.split('\n');
  const [time, user, millis] = first.split('|');
  if (!millis) return null;
  return { time: new Date(time), user, duration: Number(millis), error: millis > 500, notes: { count: more.length } };
}

export const continues = (line) => line.startsWith(' ');
