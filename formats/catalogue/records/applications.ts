// The records of applications and systems, most of which number their levels in a way of their own.
import { LEVELS, SEVERITIES } from '../../../core/fields/levels';
import type { Level } from '../../../core/fields/levels';
import type { KnownRecords } from '../known-records';
import { TEN } from '../lines/pieces';

const numbered = (levels: readonly Level[], first = 0): Record<string, Level> =>
  Object.fromEntries(levels.map((level, at) => [first + at, level]));

const FROM_DEBUG = LEVELS.slice(1);

// prettier-ignore
const WINDOWS_LEVELS: Record<string, Level> = {
  ...numbered(['info', 'fatal', 'error', 'warn', 'info', 'trace']),
  'Audit Success': 'info', 'Audit Failure': 'error', SuccessAudit: 'info', FailureAudit: 'error',
  Ausführlich: 'trace', Crítico: 'fatal',
};

export const APPLICATION_RECORDS: KnownRecords[] = [
  {
    title: 'Event Viewer export',
    signs: ['dateandtime eventid', 'datumunduhrzeit quelle', 'dateetheure source', 'fechayhora origen'],
    fields: {
      time: 'dateandtime datumunduhrzeit dateetheure fechayhora',
      level: 'level ebene niveau nivel keywords',
    },
    levels: WINDOWS_LEVELS,
    samples: [
      {
        text: 'Ebene,Datum und Uhrzeit,Quelle,Ereignis-ID,Aufgabenkategorie\nFehler,21.03.2026 10:00:00,Disk,7,Keine',
        expect: { time: '2026-03-21T10:00:00.000Z', level: 'error' },
      },
      {
        text: 'Keywords,Date and Time,Source,Event ID,Task Category\nAudit Failure,3/21/2026 1:00:00 PM,Security,4625,Logon',
        expect: { time: '2026-03-21T13:00:00.000Z', level: 'error' },
      },
    ],
  },
  {
    title: 'Windows events',
    signs: ['providername timecreated', 'leveldisplayname', 'eventrecordid level'],
    fields: {
      time: 'timecreated timecreatedsystemtime timecreatedattributessystemtime timecreated@systemtime',
      level: 'level leveldisplayname',
    },
    levels: WINDOWS_LEVELS,
    samples: [
      {
        text: `{"Id":7,"Level":2,"ProviderName":"Disk","TimeCreated":"${TEN}","LevelDisplayName":null,"Message":"bad block"}`,
        expect: { time: TEN, level: 'error' },
      },
      {
        text: `{"Event":{"System":{"EventID":51,"Level":3,"TimeCreated":{"#attributes":{"SystemTime":"${TEN}"}},"EventRecordID":9}}}`,
        expect: { time: TEN, level: 'warn' },
      },
    ],
  },
  {
    title: 'Windows events, from Get-EventLog',
    signs: ['entrytype timegenerated'],
    fields: { level: 'entrytype' },
    levels: { ...WINDOWS_LEVELS, 1: 'error', 2: 'warn', 8: 'info', 16: 'error' },
    samples: [
      { text: `{"EntryType":2,"TimeGenerated":"${TEN}","Message":"slow disk"}`, expect: { level: 'warn' } },
    ],
  },
  {
    title: 'Nextcloud',
    signs: ['reqid app level remoteaddr'],
    fields: { level: 'level', message: 'message' },
    nestsData: true,
    levels: numbered(FROM_DEBUG),
    samples: [
      {
        text: `{"reqId":"a1","level":2,"time":"${TEN}","remoteAddr":"192.0.2.1","app":"core","method":"POST","url":"/login","message":"Login failed","exception":{"Code":404}}`,
        expect: { level: 'warn', client: '192.0.2.1', path: '/login', status: null },
      },
    ],
  },
  {
    title: 'MongoDB',
    signs: ['tdate s c ctx'],
    fields: { time: 'tdate', duration: 'attrdurationmillis' },
    nestsData: true,
    unit: 'ms',
    samples: [
      {
        text: `{"t":{"$date":"${TEN}"},"s":"W","c":"COMMAND","ctx":"conn7","msg":"Slow query","attr":{"command":{"filter":{"status":404}},"durationMillis":1800}}`,
        expect: { time: TEN, level: 'warn', duration: 1800, status: null },
      },
    ],
  },
  {
    title: 'PostgreSQL',
    signs: ['errorseverity'],
    fields: { level: 'errorseverity' },
    columns: 'statecode sqlstatecode query',
    levels: { DEBUG1: 'debug', DEBUG2: 'debug', DEBUG3: 'debug', DEBUG4: 'debug', DEBUG5: 'debug' },
    samples: [
      {
        text: '{"timestamp":"2026-03-01 10:00:00.000 UTC","pid":71,"error_severity":"ERROR","state_code":"22012","message":"division by zero"}',
        expect: { time: TEN, level: 'error' },
      },
    ],
  },
  {
    title: 'GELF',
    signs: ['shortmessage'],
    fields: { level: 'levelname loglevel level' },
    levels: numbered(SEVERITIES),
    samples: [
      {
        text: '{"version":"1.1","short_message":"save failed","timestamp":1772359200,"level":3}',
        expect: { level: 'error' },
      },
    ],
  },
  {
    title: 'journald',
    signs: ['realtimetimestamp', 'syslogidentifier', 'systemdunit', 'bootid', 'transport message'].map(
      (keys) => `${keys} priority`,
    ),
    fields: { level: 'priority' },
    levels: numbered(SEVERITIES),
    samples: [
      {
        text: '{"__REALTIME_TIMESTAMP":"1772359200000000","PRIORITY":"4","MESSAGE":"slow"}',
        expect: { time: TEN, level: 'warn' },
      },
    ],
  },
  {
    title: 'OpenTelemetry',
    signs: ['severitynumber'],
    fields: { level: 'severitytext severitynumber' },
    levels: numbered(
      LEVELS.flatMap((level) => [level, level, level, level]),
      1,
    ),
    samples: [
      {
        text: '{"timeUnixNano":"1772359200000000000","severityNumber":10,"body":"saved"}',
        expect: { time: TEN, level: 'info' },
      },
    ],
  },
  {
    title: 'Python logging',
    signs: ['levelno'],
    fields: { level: 'levelname levelno' },
    // The same numbers are each one level lower in pino and bunyan.
    levels: { 5: 'trace', 10: 'debug', 20: 'info', 25: 'info', 30: 'warn', 40: 'error', 50: 'fatal' },
    samples: [
      {
        text: '{"created":1772359200.0,"levelno":40,"msg":"save failed"}',
        expect: { time: TEN, level: 'error' },
      },
    ],
  },
  {
    title: 'Monolog',
    signs: ['channel level datetime'],
    fields: { level: 'levelname level' },
    levels: {
      100: 'debug',
      200: 'info',
      250: 'info',
      300: 'warn',
      400: 'error',
      500: 'fatal',
      550: 'fatal',
      600: 'fatal',
    },
    samples: [
      {
        text: `{"message":"save failed","level":400,"channel":"shop","datetime":"${TEN}"}`,
        expect: { level: 'error' },
      },
    ],
  },
];
