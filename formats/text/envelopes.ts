// What container runtimes put around each line that a program writes.
import type { Value } from '../../core/fields/fields';
import { levelOf, levelOfLetter } from '../../core/fields/levels';
import { METHODS } from '../../core/fields/statuses';
import { extraName } from '../entry';
import type { Purpose, Test } from '../template';
import type { Cutter, Steps } from '../templates/cutter';
import { scanJson } from './json-scanner';
import { valueOf } from './pairs';

export interface Wrapped {
  /** What the program wrote, without its line end. */
  text: string;
  time: string | undefined;
  /** The runtime cut a long line here, and the next one from the same source goes on with it. */
  partial: boolean;
  /** Only lines from one source can make one entry. */
  source: string;
  columns: [name: string, value: Value][];
}

export interface Envelope {
  name: string;
  title: string;
  samples: string[];
  unwrap(line: string): Wrapped | null;
  /** Cuts a whole line that holds `inner`. With `outer`, its own time is not the entry's. */
  cut(cut: Cutter, wrapped: Wrapped, inner: Steps, outer: boolean): boolean;
  /** Whether a line could hardly be anything else. Otherwise a log must be found inside to confirm it. */
  isDistinct(wrapped: Wrapped): boolean;
}

const STREAM: Purpose = { field: 'stream', isImplied: true };

/** With an offset, the kernel's own spelling is that of the envelopes. */
function cutTime(cut: Cutter, from: number, time: string, outer: boolean): void {
  cut.value(from, from + time.length, { scan: 'bare', role: 'iso-time', outer, test: RUNTIME_SPELLING });
}

const RUNTIME_SPELLING: Test = {
  name: 'runtime',
  passes: (text) => new RegExp(`^${TIME}$`).test(text),
  anyDigits: true,
};

const docker: Envelope = {
  name: 'docker',
  title: 'Docker json-file',
  samples: [
    '{"log":"2026-03-01 10:00:00 ERROR save failed\\n","stream":"stderr","time":"2026-03-01T10:00:00.000000001Z"}\n' +
      '{"log":"\\tat Store.save(Store.java:40)\\n","stream":"stderr","time":"2026-03-01T10:00:00.000000002Z"}',
  ],
  unwrap(line) {
    const pairs = line.includes('"log"') ? scanJson(line)?.pairs : null;
    const [log, stream, time] = ['log', 'stream', 'time'].map((key) =>
      pairs?.find((pair) => pair.key === key),
    );
    if (!pairs || !log || !stream || !time) return null;
    const partial = !log.text.endsWith('\n');
    const others = pairs.filter((pair) => pair !== log && pair !== time);
    return {
      text: partial ? log.text : log.text.slice(0, -1),
      time: time.text,
      partial,
      source: stream.text,
      columns: others.map((pair) => [pair.key, valueOf(pair)]),
    };
  },
  cut(cut, _, inner, outer) {
    const object = scanJson(cut.line);
    for (const { key, from, to, text, kind } of object?.pairs ?? []) {
      // The kernel stops at a line's CR as at its end.
      const end = inner.end + (/\r?\n$/.exec(text)?.[0] ?? '');
      if (key === 'log') cut.value(from, to, { scan: 'quoted', inner: { steps: inner.steps, end } });
      else if (key === 'time') cutTime(cut, from, text, outer);
      else if (key === 'stream') cut.give(from, to, STREAM);
      else if (kind === 'text') cut.value(from, to, { scan: 'quoted', field: extraName(key) });
    }
    return (
      object?.repaired === false && new Set(object.pairs.map(({ key }) => key)).size === object.pairs.length
    );
  },
  isDistinct: () => true,
};

const TIME = String.raw`\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(?:\.\d{1,9})?(?:Z|[+-]\d\d:\d\d)`;
const CRI = new RegExp(`^(${TIME}) (stdout|stderr) ([FP])(?: |$)`);

const cri: Envelope = {
  name: 'cri',
  title: 'Kubernetes container log (CRI)',
  samples: [
    '2026-03-01T10:00:00.000000001Z stdout P {"level":"info","msg":"cart\n2026-03-01T10:00:00.000000002Z stdout F  saved"}',
  ],
  unwrap(line) {
    const part = CRI.exec(line);
    if (!part) return null;
    const [prefix, time, source, tag] = part;
    return {
      text: line.slice(prefix.length),
      time,
      partial: tag === 'P',
      source,
      columns: [['stream', source]],
    };
  },
  cut(cut, { time = '', source, text }, inner, outer) {
    cutTime(cut, 0, time, outer);
    cut.give(time.length + 1, time.length + 1 + source.length, STREAM);
    cut.splice(cut.line.length - text.length, cut.line.length, inner);
    return true;
  },
  isDistinct: () => true,
};

/** Compose's `web-1  | `, or kubectl's `[pod/web/app] `. */
const CONTAINER = /^(?:([A-Za-z][\w.@-]{0,127}) {1,128}\|(?: |$)|\[(pod\/[^\s\]]{1,400})\] )/;
/** A runtime writes nine decimals. Any other timestamp is the program's own, unless JSON follows. */
const RUNTIME_TIME = new RegExp(String.raw`(?=.{19}\.\d{9})${TIME}(?= |$)|${TIME}(?= \{")`, 'y');

const compose: Envelope = {
  name: 'compose',
  title: 'Docker Compose or kubectl output',
  samples: [
    'web-1    | {"level":"info","msg":"cart saved"}\ncache-1  | 1:M 01 Mar 2026 10:00:00.123 * Ready',
    '2026-03-01T10:00:00.000000001Z {"level":"info","time":1772359200000,"msg":"cart saved"}',
  ],
  unwrap(line) {
    const prefix = CONTAINER.exec(line);
    const source = prefix?.[1] ?? prefix?.[2] ?? '';
    const at = prefix?.[0].length ?? 0;
    RUNTIME_TIME.lastIndex = at;
    const time = RUNTIME_TIME.exec(line)?.[0];
    if (prefix ? (levelOf(source) ?? levelOfLetter(source) ?? METHODS.includes(source)) : !time) return null;
    const text = line.slice(time ? at + time.length + 1 : at);
    return { text, time, partial: false, source, columns: prefix ? [['container', source]] : [] };
  },
  cut(cut, { time, source, text }, inner, outer) {
    const at = cut.line.length - text.length;
    const name = cut.line.indexOf(source);
    if (source) cut.give(name, name + source.length, { field: 'container', isImplied: true });
    cut.splice(at, cut.line.length, inner);
    if (time) {
      // Which of the two it is depends on how many decimals it has.
      const test = {
        ...RUNTIME_SPELLING,
        name: `runtime ${time.length}`,
        passes: (other: string) => other.length === time.length && RUNTIME_SPELLING.passes(other),
      };
      cut.value(at - 1 - time.length, at - 1, { scan: 'bare', role: 'iso-time', outer, test });
      return text !== '' && (/\.\d{9}/.test(time) || inner.steps[0]?.before.startsWith('{'));
    }
    // The program's own time must not pass for the runtime's.
    const [offset, chars] =
      (
        [
          [10, 'T'],
          [28, String.raw`\d`],
        ] as const
      ).find(([offset, chars]) => !new RegExp(chars).test(text[offset] ?? '')) ?? [];
    if (chars) cut.guard(at, chars, offset);
    return chars !== undefined && !/^\S+ \{/.test(text);
  },
  isDistinct: ({ source, time }) => /[-_]\d+$|^pod\//.test(source) || (source !== '' && time !== undefined),
};

export const ENVELOPES: readonly Envelope[] = [docker, cri, compose];
