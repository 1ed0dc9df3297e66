import { meaningOf } from '../../core/fields/key-names';
import { levelOfLetter } from '../../core/fields/levels';
import { frameRows } from '../entries';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import { jsonValues } from '../templates/record-cuts';
import { recordTemplate } from '../templates/record-template';
import { scanJson } from './json-scanner';
import type { JsonObject } from './json-scanner';
import type { Pair } from './pairs';
import { readRecord } from './record';
import { learnRecords, SAMPLE_RECORDS } from './record-settings';
import type { LearntRecords } from './record-settings';
import type { TextFormat } from './text-format';

interface Layout {
  /** The objects are the members of one list, whose brackets have lines of their own. */
  listed: boolean;
  /** For objects that are spread over lines, the white space before their outer braces. */
  indent: string | null;
}

export type JsonSettings = Layout & LearntRecords & { timed: boolean };

function learnLayout(lines: readonly string[]): Layout {
  const [first = '', second = ''] = lines.slice(0, 20).filter((line) => line.trim() !== '');
  const listed = first.trim() === '[';
  const opening = listed ? second : first;
  return { listed, indent: opening.trim() === '{' ? opening.slice(0, opening.indexOf('{')) : null };
}

function framing({ listed, indent }: Layout): Omit<Reader, 'parse'> {
  const reader: Omit<Reader, 'parse'> = {};
  if (listed) reader.directive = (line) => /^[[\]]\s*$/.test(line);
  if (indent !== null) {
    reader.continues = (line, entry) => {
      if (line.startsWith(`${indent}{`)) return false;
      if (entry.length === 0) return true;
      return (
        entry[0].trim() === '{' && !entry[entry.length - 1].startsWith(`${indent}}`) && entry.at(-1) !== ''
      );
    };
  }
  return reader;
}

/** Fills in what some loggers imply rather than name. True if this is such a record. */
function addImplied(entry: Entry, pairs: readonly Pair[]): boolean {
  const first = pairs[0].key;
  const textOf = (key: string): string => pairs.find((pair) => pair.key === key)?.text ?? '';
  if (first === '@t' && entry.level === null) {
    // Serilog's compact form leaves out its usual level.
    entry.level = pairs.some(({ key }) => key === '@l') ? null : 'info';
  } else if (first === 't.$date') {
    // MongoDB.
    entry.level ??= levelOfLetter(textOf('s').slice(0, 1));
  } else if (entry.time === null && /^\d{9,10}$/.test(textOf('instant.epochSecond'))) {
    // Log4j 2.
    const millis = Math.floor(+textOf('instant.nanoOfSecond') / 1e6);
    entry.time = +textOf('instant.epochSecond') * 1000 + (millis >= 0 && millis < 1000 ? millis : 0);
  } else return false;
  return true;
}

function jsonReader(settings: JsonSettings, environment: Environment): Reader {
  const read = (object: JsonObject | null): Entry | null => {
    const entry = object?.pairs.length ? readRecord(object.pairs, settings, environment) : null;
    if (entry && object?.repaired) entry.repair('JSON that is not well formed');
    return entry;
  };
  return {
    ...framing(settings),
    parse(text) {
      const object = scanJson(text);
      const entry = read(object);
      if (object && entry) addImplied(entry, object.pairs);
      return entry;
    },
    template(line) {
      const object = settings.indent === null ? scanJson(line) : null;
      const values = object && !object.repaired && jsonValues(object.pairs);
      const entry = values && read(object);
      if (!values || !entry) return null;
      const { pairs, parts } = object;
      // Serilog's level is implied by the keys alone, but only if the time comes first.
      const isSerilog = pairs[0].key === '@t';
      if (addImplied(entry, pairs) && !isSerilog) return null;
      const mayImply = pairs.some(({ key }) => /^(?:@t|t\.\$date|instant\.epochSecond)$/.test(key));
      return recordTemplate(
        { line, pairs, values, parts: mayImply ? undefined : parts },
        settings,
        environment,
      );
    },
  };
}

export const json: TextFormat<JsonSettings> = {
  name: 'json',
  title: 'JSON lines',
  samples: [
    '{"time":"2026-03-01T10:00:00+01:00","remote_addr":"192.0.2.10","request":"GET /a?b=1 HTTP/1.1","status":"200","body_bytes_sent":"512","request_time":"0.031"}',
    '{"level":30,"time":1772359200000,"pid":7,"hostname":"web1","req":{"method":"GET","url":"/a"},"res":{"statusCode":200},"responseTime":12,"msg":"request completed"}\n' +
      '{"level":50,"time":1772359201000,"pid":7,"hostname":"web1","err":{"type":"Error","message":"closed"},"msg":"save failed"}',
    '[\n  {\n    "timestamp": "2026-03-01T10:00:00Z",\n    "severity": "ERROR",\n    "textPayload": "save failed"\n  }\n]',
  ],
  needs: /(?:^|\n)[^\S\n]*[{[]/,
  learn(lines) {
    const layout = learnLayout(lines);
    const records = [];
    for (const row of frameRows({ ...framing(layout), parse: () => null }, lines)) {
      const object = scanJson(row.text);
      if (object && records.push(object.pairs) === SAMPLE_RECORDS) break;
    }
    const timed = records.some((pairs) => pairs.some(({ key }) => meaningOf(key)?.slot === 'time'));
    return { ...layout, ...learnRecords(records), timed };
  },
  // Objects spread over lines are mostly configuration, which reads better line by line.
  suits: ({ indent, timed, timeKey, roles = {} }) =>
    indent === null ||
    timed ||
    timeKey !== undefined ||
    Object.values(roles).some(({ slot }) => slot === 'time'),
  reader: jsonReader,
  describe: (settings) => settings.description,
};
