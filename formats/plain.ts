import { levelOf, levelOfLetter } from '../core/fields/levels';
import type { Level } from '../core/fields/levels';
import { Entry } from './entry';
import type { Format } from './format';
import { give, NO_STATUS } from './learn/parts';
import { BARE_SIGNS, crashOf, looksLike, noteUnread, shows } from './learn/signs';

/** `error: text`, as compilers and shells write it, perhaps after a place or a program's name. */
const MARKED =
  /^(?:\S{1,200}: ){0,2}\[?(fatal error|error|fatal|warning|warn)(?:\[\w+\]| [A-Z]{1,4}\d+)?(?:\]|:) |^(?:npm )?\[?(ERROR|ERR|FATAL|WARN|WARNING)\b(?! *=)/i;

/** Behind the seconds since a start: X.Org's marks, and the kernel's last words. */
const AFTER_UPTIME = /^\[ *\d+\.\d+\] (?:\(([EW])\1\)|Kernel panic|BUG:|Oops:)/;

function markedLevelOf(line: string): Level | null {
  const system = AFTER_UPTIME.exec(line);
  if (system) return levelOfLetter(system[1] ?? 'F');
  const [, word, capitals] = MARKED.exec(line) ?? [];
  if (capitals) return capitals === capitals.toUpperCase() ? levelOf(capitals) : null;
  return word ? levelOf(word.split(' ')[0]) : crashOf(line) && line.includes(':') ? 'error' : null;
}

/** What a file of no known format opens as. */
export const plain: Format<null> = {
  name: 'plain',
  title: 'Plain lines',
  samples: ['first light\nsecond thoughts'],
  learn: () => null,
  reader: (_, { inside }) => ({
    parse(text) {
      const entry = new Entry();
      entry.message = text;
      const isIndented = text.charCodeAt(0) <= 32;
      if (!inside || !shows(text, BARE_SIGNS) || (isIndented && !text.trimStart().startsWith('Level')))
        return entry;
      give(entry, 'level', markedLevelOf(text));
      noteUnread(entry, text);
      if (looksLike(text) === 'requests' && !/^[-*+] /.test(text) && /\b[45]\d\d\b/.test(text))
        entry.note(NO_STATUS);
      return entry;
    },
    template: () => ({
      steps: [
        {
          before: '',
          scan: 'rest',
          field: 'message',
          without: inside ? ['more', 'time', ...BARE_SIGNS] : [],
        },
      ],
      end: '',
    }),
  }),
};
