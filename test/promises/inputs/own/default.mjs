export default function (line) {
  const [time, user, millis] = line.split('|');
  return millis ? { time, user, level: 'warn', status: 404, path: '/till/7' } : null;
}
