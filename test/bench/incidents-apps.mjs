// Generated logs of an application, alone or beside its access log. Even a quiet one has errors: some all the time,
// some in clumps, some only once, and some that name a different user each time.
import { DAY, dice, HOUR, MINUTE, plantedLog, spanIn, stampOf, STRENGTHS } from './incidents-logs.mjs';

export const APP_KINDS = ['new exception', 'new message', 'known error'];
export const PAIR_KINDS = ['route fails', 'all fails', 'route slows', 'route fails as before'];
export const STYLES = ['java', 'json', 'python'];

const USERS = 'ann bob cy dee eve fay gus hal ivy jon kim lee max ned oli pam'.split(' ');
const NOUNS = 'index ledger mailbox quota socket schema lease token cursor bucket'.split(' ');
const FAULTS = ['is locked', 'has expired', 'went missing', 'cannot be parsed', 'was rejected upstream'];
const NEW = [
  { logger: 'shop.Orders', type: 'SQLException', text: 'pool exhausted' },
  { logger: 'shop.Pay', type: 'SocketTimeoutException', text: 'read timed out after # ms' },
  { logger: 'shop.Cart', type: 'KeyError', text: 'no price for item #' },
  { logger: 'shop.Search', type: 'OutOfMemoryError', text: 'heap space' },
];
const NEW_MESSAGES = [
  { logger: 'shop.Stock', text: 'lost contact with the warehouse, attempt #' },
  { logger: 'shop.Mail', text: 'disk is full, dropping message #' },
];
const KNOWN = { logger: 'shop.Orders', type: 'IllegalStateException', text: 'order # is already closed' };

/** Some traces wrap the true exception in a general one. */
const LAYOUTS = {
  java: ({ stamp, level, logger, message, type, text, isWrapped, thread }) => {
    const frames = `\n\tat ${logger}.run(Source.java:41)\n\tat shop.Server.handle(Server.java:90)`;
    const wrapper = isWrapped ? `\njava.lang.RuntimeException: handler failed${frames}\nCaused by: ` : '\n';
    const trace = type ? `${wrapper}java.lang.${type}: ${text}${frames}` : '';
    return `${stamp} ${level} [exec-${thread}] ${logger} - ${message}${trace}`;
  },
  json: ({ stamp, level, logger, message, type, text }) =>
    JSON.stringify({
      time: `${stamp.replace(' ', 'T')}Z`,
      level: level.toLowerCase(),
      logger,
      msg: message,
      err: type && { stack: `${type}: ${text}\n    at run (/srv/${logger}.js:41:7)` },
    }),
  python: ({ stamp, level, logger, message, type, text }) => {
    const frame = `  File "/srv/${logger}.py", line 41, in run\n    work()`;
    const trace = type ? `\nTraceback (most recent call last):\n${frame}\n${type}: ${text}` : '';
    return `${stamp.replace('.', ',')} - ${logger} - ${level} - ${message}${trace}`;
  },
};

function application({ random, below, poisson, pick }, style) {
  const entries = [];
  const isWrapped = random() < 0.5;
  let firstKnown = Infinity;
  function say(time, level, { logger, type, text: template }) {
    const stamp = `${stampOf(time)}.${String(time % 1000).padStart(3, '0')}`;
    const text = template.replace('#', 1 + below(9000));
    const message = type ? 'request failed' : text;
    entries.push([
      time,
      LAYOUTS[style]({ stamp, level, logger, message, type, text, isWrapped, thread: below(8) }),
    ]);
  }
  const failing = 0.001 + random() * 0.015;
  function work(time) {
    const user = pick(USERS);
    const lot = random() / failing;
    if (lot < 0.4) firstKnown = Math.min(firstKnown, time);
    if (lot < 0.4) say(time, 'ERROR', KNOWN);
    else if (lot < 0.7)
      say(time, 'ERROR', { logger: 'shop.Login', text: `wrong password given for ${user} today` });
    else if (lot < 0.8)
      for (let left = 1 + poisson(2); left > 0; left--)
        say(time + below(3000), 'ERROR', { logger: 'shop.Stock', text: 'connection to db-# was reset' });
    else if (lot < 0.83) {
      const once = { logger: 'shop.Jobs', text: `${pick(NOUNS)} ${pick(FAULTS)}` };
      for (let left = 1 + below(4); left > 0; left--) say(time + below(1000), 'ERROR', once);
    } else if (random() < 0.03) say(time, 'WARN', { logger: 'shop.Cart', text: 'cart # is large' });
    else if (random() < 0.5) say(time, 'INFO', { logger: 'shop.Login', text: `user ${user} logged in` });
    else say(time, 'INFO', { logger: pick(NEW).logger, text: 'saved record #' });
  }
  const text = () =>
    `${entries
      .sort((a, b) => a[0] - b[0])
      .map(([, line]) => line)
      .join('\n')}\n`;
  return { say, work, text, isNew: (error, from) => error !== KNOWN || firstKnown >= from };
}

/** The words by which an error is known. */
const nameOf = ({ type, text }) => type ?? text.split(',')[0];

/** A weak new error is rarer than the log's other errors, and does not show in their count. */
export function plantedAppLog({ seed, length, rate, kind, strength = 'medium', isLasting, style }) {
  const die = dice(seed);
  const { random, below, normal, poisson, pick } = die;
  const start = Date.UTC(2026, 4, 4) + below(24) * HOUR;
  const { from, to } = spanIn({ start, length, rate, isLasting }, die);
  const app = application(die, style ?? pick(STYLES));
  const error = { 'new exception': pick(NEW), 'new message': pick(NEW_MESSAGES), 'known error': KNOWN }[kind];
  const shares = kind === 'known error' ? [0.08, 0.15, 0.4] : [isLasting ? 0.003 : 0.008, 0.03, 0.2];
  const fewest = (15 * MINUTE) / (to - from) / rate;
  const share = Math.max(fewest, shares[STRENGTHS.indexOf(strength)]);
  const [swing, wander] = [0.3 + random() * 0.4, random() * 0.2];
  for (let left = below(60); left > 0; left--)
    app.say(start + below(5000), 'INFO', { logger: 'shop.Boot', text: 'module # loaded' });
  let [drift, touched] = [0, 0];
  for (let minute = start; minute < start + length; minute += MINUTE) {
    drift = 0.8 * drift + 0.6 * wander * normal();
    const usual = rate * (1 - swing * Math.cos((2 * Math.PI * (minute - 3 * HOUR)) / DAY)) * Math.exp(drift);
    for (let left = poisson(usual); left > 0; left--) {
      const time = minute + below(MINUTE);
      if (!error || time < from || time >= to || random() >= share) app.work(time);
      else {
        app.say(time, 'ERROR', error);
        touched++;
      }
    }
  }
  return {
    text: app.text(),
    from,
    to,
    touched,
    cause: error && nameOf(error),
    isNew: app.isNew(error, from),
  };
}

/** `route` is null where every route fails. */
export function plantedPair({ style, ...plan }) {
  const die = dice(-plan.seed);
  const { random, below, pick } = die;
  const app = application(die, style ?? pick(STYLES));
  const error = plan.kind === 'route fails as before' ? KNOWN : pick(NEW);
  const route =
    plan.kind === 'all fails' ? null : pick(['/api/cart', '/api/pay', '/api/users/:id', '/search']);
  const chance = (route ? [0.4, 0.7, 1] : [0.05, 0.2, 0.6])[STRENGTHS.indexOf(plan.strength ?? 'medium')];
  const chatter = 0.2 + random();
  let touched = 0;
  function onRequest(request) {
    const time = request.time + below(500);
    if (random() < chatter) app.work(time);
    if (!request.isDuring || (route && request.route !== route) || random() >= chance) return request;
    touched++;
    app.say(time, 'ERROR', error);
    return plan.kind === 'route slows'
      ? { ...request, millis: 5000 + below(900) }
      : { ...request, status: 500 };
  }
  const { text, from, to } = plantedLog({ ...plan, onRequest });
  return {
    access: text,
    app: app.text(),
    from,
    to,
    touched,
    route,
    cause: nameOf(error),
    isNew: app.isNew(error, from),
  };
}
