// The templates of the lines that join an application's entry: its stack trace, or whatever else it printed.
import { crashOf, shows } from '../learn/signs';
import type { Sign } from '../learn/signs';
import { tokenize } from '../learn/tokens';
import type { FurtherTemplate, Step } from '../template';
import { run } from '../templates/cutter';
import { likeTokens } from '../templates/telling-words';
import type { StartSettings } from './app-start';

export const APP_GROUP = 'app';

const ANY_SIGN: Sign[] = ['more', 'time', 'level'];
const QUALIFIED = /^(?:[\w$]{1,60}\.){1,12}[\w$]{0,60}(?:Exception|Error):?$/;
const PYTHON_ERROR = /^[A-Z][A-Za-z]{1,60}Error:$/;

const rest = (before: string, without?: Sign[]): Step => ({ before, scan: 'rest', without });
const firstWord = (name: string, passes: (text: string) => boolean): Step => ({
  before: '',
  ...run(String.raw`\S`, { test: { name, passes, anyDigits: true } }),
});

const WORD = likeTokens('word', 1, '', ['first', 'near a time', 'where a level is sought']);
const beginsNothing = (text: string): boolean =>
  /^[^\w{#[]+$/.test(text) ||
  (/^[A-Za-z]/.test(text) &&
    tokenize(text).every((token) => WORD.passes(token.text)) &&
    !crashOf(`${text} `));

export function furtherTemplateOf(line: string, { rare, loose }: StartSettings): FurtherTemplate | null {
  const of = (steps: Step[], afterWarning?: boolean): FurtherTemplate => ({
    steps,
    end: '',
    group: APP_GROUP,
    afterWarning,
  });
  const indent = /^(?: {0,2}\t| {3})/.exec(line)?.[0];
  if (indent) return of([rest(indent)]);
  // With so little indent it could be an entry whose level or day is padded.
  const padding = /^ +/.exec(line)?.[0];
  if (padding)
    return of([{ before: padding, scan: 'not', chars: String.raw`[\s\d[(<"]` }, rest('', ANY_SIGN)]);
  if (rare === 'tagged' || rare === 'epoch' || loose === 'epoch-anywhere') return null;

  const [word] = line.split(/\s/, 1);
  const after = line.slice(word.length, word.length + 1);
  const tail = (without?: Sign[]): Step[] => (after === '' ? [] : [rest(after, without)]);
  if (loose !== 'anywhere') {
    if (line.startsWith('Caused by: ')) return of([rest('Caused by: ')]);
    if (/^#\d+ /.test(line)) return of([{ before: '#', ...run(String.raw`\d`) }, rest(' ')]);
    if (QUALIFIED.test(word))
      return of([firstWord('exception', (text) => QUALIFIED.test(text) && text.length < 200), ...tail()]);
  }
  if (loose === null && crashOf(line) === 'thrown') {
    if (line.startsWith('Traceback')) return { ...of([], true), end: line };
    return PYTHON_ERROR.test(word)
      ? of([firstWord('error', (text) => PYTHON_ERROR.test(text)), ...tail()], true)
      : null;
  }
  if (shows(line, ANY_SIGN) || !beginsNothing(word)) return null;
  const first = { ...firstWord('no entry', beginsNothing), mark: 'line' };
  return of([first, ...tail(), { before: '', scan: 'none', since: 'line', without: ANY_SIGN }]);
}
