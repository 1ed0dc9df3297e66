// Writes a step, and what it points to, into the kernel's memory.
import { NANOS } from '../../core/time/durations';
import type { Sign } from '../../formats/learn/signs';
import type { Role, Slot, Stamp } from '../../formats/template';
import { classOf } from '../../formats/templates/classes';
import { bitOf } from '../../store/field-bits';
import * as L from './assembly/layout';
import type { FlatStep } from './flat-steps';
import type { TemplateHost } from './template-host';

const SCANS = {
  bare: L.SCAN_BARE,
  quoted: L.SCAN_QUOTED,
  run: L.SCAN_RUN,
  cell: L.SCAN_CELL,
  number: L.SCAN_NUMBER,
  flag: L.SCAN_FLAG,
  list: L.SCAN_LIST,
  rest: L.SCAN_REST,
  none: L.SCAN_NONE,
  not: L.SCAN_NOT,
  pairs: L.SCAN_PAIRS,
  open: L.SCAN_OPEN,
  close: L.SCAN_CLOSE,
  'pair end': L.SCAN_PAIR_END,
  end: L.SCAN_END,
};
const DECODES = {
  plus: L.DECODE_PLUS,
  percent: L.DECODE_PERCENT,
  digits: L.DECODE_DIGITS,
  decimal: L.DECODE_DECIMAL,
  number: L.DECODE_NUMBER,
  trim: L.DECODE_TRIM,
};
const ZONES = { unnamed: L.ZONE_UNNAMED, named: L.ZONE_NAMED, open: L.ZONE_OPEN };
export const SIGN_BITS: Record<Sign, number> = {
  more: L.SIGN_MORE,
  'more than columns': L.SIGN_MORE | L.SIGN_BUT_COLUMNS,
  time: L.SIGN_TIME,
  level: L.SIGN_LEVEL,
  mark: L.SIGN_MARK,
  count: L.SIGN_COUNT,
};
const TARGET = L.HAS_PATH | L.HAS_QUERY;
const ROLES: Record<Role, [role: number, gives: number]> = {
  date: [L.ROLE_DATE, L.HAS_TIME],
  clock: [L.ROLE_CLOCK, L.HAS_TIME],
  'iso-time': [L.ROLE_ISO_TIME, L.HAS_TIME],
  'clf-time': [L.ROLE_CLF_TIME, L.HAS_TIME],
  epoch: [L.ROLE_EPOCH, L.HAS_TIME],
  stamp: [L.ROLE_STAMP, L.HAS_TIME],
  request: [L.ROLE_REQUEST, TARGET | L.HAS_METHOD | L.HAS_PROTOCOL],
  target: [L.ROLE_TARGET, TARGET],
  path: [L.ROLE_PATH, L.HAS_PATH],
  method: [L.ROLE_METHOD, L.HAS_METHOD],
  client: [L.ROLE_CLIENT, L.HAS_CLIENT],
  clients: [L.ROLE_CLIENTS, L.HAS_CLIENT],
  status: [L.ROLE_STATUS, L.HAS_STATUS],
  bytes: [L.ROLE_BYTES, L.HAS_BYTES],
  duration: [L.ROLE_DURATION, L.HAS_DURATION],
  'first-stage': [L.ROLE_FIRST_STAGE, L.HAS_DURATION],
  'second-stage': [L.ROLE_SECOND_STAGE, L.HAS_DURATION],
  'last-stage': [L.ROLE_LAST_STAGE, L.HAS_DURATION],
  level: [L.ROLE_LEVEL, L.HAS_LEVEL],
};

/** The `HAS_` bits that a value can raise. */
export const bitsOf = ({ role, field, outer }: Slot): number =>
  outer ? 0 : role ? ROLES[role][1] : bitOf(field ?? '');

function refusalsOf(slot: Slot, isAmongPairs: boolean): number {
  return (
    (slot.noBackslash ? L.REFUSE_BACKSLASH : 0) |
    (slot.trimmed === 'both' ? L.REFUSE_PADDING : slot.trimmed ? L.REFUSE_INDENT : 0) |
    (slot.noList ? L.REFUSE_LIST : 0) |
    (slot.required ? L.REFUSE_MISSING : 0) |
    (slot.test ? L.REFUSE_TESTED : 0) |
    (isAmongPairs && slot.role && !slot.outer ? L.REFUSE_REPEAT : 0) |
    (slot.without ?? []).reduce((bits, sign) => bits | SIGN_BITS[sign], 0)
  );
}

/** The bytes of a step without its text and its links, as Latin-1. Equal steps have equal bytes. */
export type StepBody = string;

export class StepWriter {
  private readonly tests = new Map<string, number>();
  private readonly data = new Map<string, number>();
  private readonly body = Buffer.alloc(L.STEP_SIZE);

  constructor(private readonly kernel: TemplateHost) {}

  /** `since` is the address of the step that this one refers to. */
  bodyOf({ kind, slot, stop }: FlatStep, since: number, isAmongPairs: boolean): StepBody {
    const body = this.body.fill(0);
    const role = slot.role ? ROLES[slot.role][0] : L.ROLE_NONE;
    const refusals = refusalsOf(slot, isAmongPairs);
    const isTime = role !== L.ROLE_NONE && role <= L.ROLE_STAMP;
    body[L.STEP_SCAN] = isTime ? L.SCAN_TIME : SCANS[kind === 'value' ? slot.scan : kind];
    body[L.STEP_ROLE] = role;
    body[L.STEP_STOP] = Buffer.from((slot.scan === 'cell' ? slot.separator : stop) ?? ' ')[0];
    body[L.STEP_DECODE] = slot.outer ? L.DECODE_OUTER : slot.decode ? DECODES[slot.decode] : L.DECODE_NONE;
    // A role raises its own bits, and needs them here only to tell that it has been taken.
    if (!role || (!isTime && refusals & L.REFUSE_REPEAT)) body.writeInt32LE(bitsOf(slot), L.STEP_HAS);
    body.writeUInt32LE(refusals, L.STEP_REFUSE);
    body.writeUInt32LE(since, L.STEP_SINCE);
    body.writeUInt32LE(NANOS[slot.unit ?? 'ms'], L.STEP_NANOS);
    body.writeUInt32LE(this.testOf(slot), L.STEP_TEST);
    body.writeUInt32LE(this.dataOf(slot), L.STEP_DATA);
    return body.toString('latin1');
  }

  private testOf({ test }: Slot): number {
    if (!test) return 0;
    const id = this.tests.get(test.name) ?? this.kernel.templates.tests.push(test) - 1;
    this.tests.set(test.name, id);
    return id * 2 + (test.anyDigits ? 1 : 0);
  }

  private dataOf(slot: Slot): number {
    const { scan, stamp, chars, min, max, upTo, separator = '' } = slot;
    if (stamp) return this.shared(`${stamp.name} ${stamp.spelling}`, () => this.stampData(stamp));
    if (scan === 'pairs')
      return this.shared(`${separator} ${slot.kind}`, () =>
        Buffer.from(String.fromCharCode(separator.length) + separator),
      );
    return chars ? this.shared([scan, chars, min, max, upTo].join(), () => runData(slot)) : 0;
  }

  private stampData(stamp: Stamp): Buffer {
    const data = Buffer.alloc(L.STAMP_SPELLING + stamp.spelling.length + 1);
    data.writeUInt32LE(this.kernel.templates.stamps.push(stamp) - 1, L.STAMP_ID);
    data.writeUInt32LE(ZONES[stamp.zone], L.STAMP_ZONE);
    data.write(stamp.spelling, L.STAMP_SPELLING);
    return data;
  }

  private shared(key: string, make: () => Buffer): number {
    let address = this.data.get(key);
    if (address === undefined) {
      const data = make();
      this.data.set(key, (address = this.kernel.templates.allocate(data.length)));
      data.copy(this.kernel.memory, address);
    }
    return address;
  }
}

function runData({ scan, chars = '', min = scan === 'run' ? 1 : 0, max = Infinity, upTo }: Slot): Buffer {
  const text = Buffer.from(upTo?.[1] ?? '');
  const data = Buffer.alloc(L.RUN_TEXT + text.length);
  const { ascii, takesWide } = classOf(chars);
  ascii.forEach((takes, byte) => {
    if (takes && (byte >= 32 || byte === 9 || scan === 'not'))
      data[L.RUN_TABLE + (byte & 15)] |= 1 << (byte >> 4);
  });
  data.writeInt32LE(takesWide ? -1 : 0, L.RUN_WIDE);
  data.writeUInt32LE(min, L.RUN_MIN);
  data.writeUInt32LE(Math.min(max, 2 ** 24), L.RUN_MAX);
  data.writeInt32LE(upTo ? (upTo[0] === 'first' ? 1 : -1) : 0, L.RUN_UP_TO);
  data.writeUInt32LE(text.length, L.RUN_TEXT_LENGTH);
  text.copy(data, L.RUN_TEXT);
  return data;
}
