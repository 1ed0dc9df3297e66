// What a key means by its last words, whatever it is wrapped in: `properties.clientIP`, `httpStatus_d`.
import { unitsEnding } from '../time/durations';
import { meaningOf } from './key-names';
import type { Meaning, Slot } from './key-names';

/** Names that are trusted only where the values fit them. Best first, in `plainKey`'s spelling. */
const HINTS: Partial<Record<Slot, string>> = {
  time: 'observedtimeunixnano starteddatetime dateandtime startedat loggedat occurredat eventdate epoch when at',
  level: 'sev levelstr lv',
  path: 'route resource page',
  status: 'respcode rescode httpcode ?response ?result ?sc ?rc',
  client:
    'sourceipaddress cliip callerip calleripaddress peerip userip realip origh forwardedfor xff addr ?address ?src ?peer',
  bytes: 'sentbytes respbytes responsebodylen bodybytes contentlength ?length',
  duration: 'dur dauer durée duración durata totaltime runtime timespent exectime servicetime',
  message: 'body raw text logline ?line ?content',
};

/** Words by which a key speaks of another thing than the entry or its request. */
const ELSEWHERE =
  'upstream backend origin target db sql cache parent prev previous last max min limit timeout retry expected config default queue connect dns tls ssl';
const ELSEWHERE_FOR: Partial<Record<Slot, string>> = {
  time: 'expires expiry expiration updated modified deadline birth due next user account',
  level: 'compression isolation zoom access',
  path: 'referer referrer file redirect location script source',
  status: 'exit size bytes length len count id port pid ms time duration amount',
  client: 'server local host dest destination dst resp node pod instance s proxy gateway',
  bytes: 'request req received in cs header headers page file',
  duration: 'ttl uptime record interval wait session video byte',
  user: 'id',
  host: 'remote client',
  message: 'request req response res error err exception commit',
};

const wordsOf = (key: string): string[] =>
  key
    .replace(/_[sdtgb]$| ?\[UTC\]$/, (suffix) => (/_s$/.test(suffix) && /^[a-z_.]+$/.test(key) ? suffix : ''))
    .replace(/(\p{Ll})(\p{Lu})|(\p{Lu})(\p{Lu}\p{Ll})/gu, '$1$3 $2$4')
    .toLowerCase()
    .split(/[^\p{L}\d]+/u)
    .filter(Boolean);

const HINTED = new Map<string, Meaning>();
for (const [slot, names] of Object.entries(HINTS))
  for (const marked of names.split(' '))
    HINTED.set(marked.replace('?', ''), {
      slot: slot as Slot,
      rank: 1000 + HINTED.size,
      weak: marked[0] === '?',
      unit: null,
    });

function meaningOfName(name: string): Meaning | null {
  const known = meaningOf(name) ?? HINTED.get(name);
  const stem = unitsEnding(name).find(
    ([start]) => HINTED.get(start)?.slot === 'duration' || /^time$|[a-z]time$/.test(start),
  );
  if (stem && (!known || known.slot === 'time'))
    return {
      slot: known?.slot ?? 'duration',
      rank: 2000,
      weak: !HINTED.has(stem[0]),
      unit: stem[1],
      statesUnit: true,
    };
  return known ?? null;
}

/** The fewer words must be dropped, the lower the rank. Only values can confirm it. */
export function inferMeaning(key: string): Meaning | null {
  // A key with a quote in it is what is left of a damaged line.
  const words = key.length > 200 || key.includes('"') ? [] : wordsOf(key);
  const wrapperWords = words.length - wordsOf(key.slice(key.lastIndexOf('.') + 1)).length;
  for (let dropped = 0; dropped < words.length; dropped++) {
    const meaning = meaningOfName(words.slice(dropped).join(''));
    // These fit almost any text, so `Sec-Fetch-User` must not pass for `user`: only a wrapper may be dropped.
    const isLoose = meaning && /^(?:user|host|query|protocol|message)$/.test(meaning.slot);
    if (
      isLoose &&
      dropped > wrapperWords &&
      !words.slice(wrapperWords, dropped).every((word) => /^(?:http|req|request|log)$/.test(word))
    )
      return null;
    if (meaning) return { ...meaning, rank: meaning.rank + 20_000 * (dropped + +meaning.weak) };
  }
  return null;
}

export function isOfSomethingElse(key: string, slot: Slot): boolean {
  const others = `${ELSEWHERE} ${ELSEWHERE_FOR[slot] ?? ''}`.split(' ');
  const words = wordsOf(key);
  // `target` alone is a request's.
  return words.length > 1
    ? words.some((word) => others.includes(word) && !(word === 'target' && slot === 'path'))
    : others.includes(words[0]) && words[0] !== 'target';
}
