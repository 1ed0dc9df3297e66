import { LEVELS } from '../../core/fields/levels';
import { NANOS } from '../../core/time/durations';
import type { Entry } from '../../formats/entry';
import type { Reader } from '../../formats/format';
import type { Role, Step, Template } from '../../formats/template';
import { bitOf } from '../../store/field-bits';
import * as L from './assembly/layout';
import type { Kernel } from './kernel';

const SCANS = {
  bare: L.SCAN_BARE,
  quoted: L.SCAN_QUOTED,
  number: L.SCAN_NUMBER,
  flag: L.SCAN_FLAG,
  rest: L.SCAN_REST,
};
const DECODES = { plus: L.DECODE_PLUS, percent: L.DECODE_PERCENT, digits: L.DECODE_DIGITS };
const ROLES: Record<Role, number> = {
  date: L.ROLE_DATE,
  clock: L.ROLE_CLOCK,
  'iso-time': L.ROLE_ISO_TIME,
  'clf-time': L.ROLE_CLF_TIME,
  epoch: L.ROLE_EPOCH,
  request: L.ROLE_REQUEST,
  target: L.ROLE_TARGET,
  path: L.ROLE_PATH,
  method: L.ROLE_METHOD,
  client: L.ROLE_CLIENT,
  status: L.ROLE_STATUS,
  bytes: L.ROLE_BYTES,
  duration: L.ROLE_DURATION,
  level: L.ROLE_LEVEL,
};

function scanOf({ before, scan, role, noBackslash, plain }: Step, stop: number): number {
  if (role) return ROLES[role] <= L.ROLE_EPOCH ? L.SCAN_TIME : SCANS[scan];
  return scan === 'bare' && before === ' ' && stop === 32 && !noBackslash && !plain
    ? L.SCAN_WORD
    : SCANS[scan];
}

/** Checks a matched template once more. */
type Approval = (address: number, template: Template) => boolean;

const AREA_SIZE = 256 * 1024;
const LONGEST_PAUSE = 255;

/** The templates that the kernel holds, learnt from the lines that it refused. */
export class TemplateSet {
  /** Each template, as JSON. */
  readonly known = new Set<string>();
  private readonly area: number;
  private used = 0;
  // Lines refused for their values teach nothing, so each futile try doubles the wait for the next.
  private pause = 0;
  private waited = 0;

  constructor(private readonly kernel: Kernel) {
    this.area = kernel.allocate(AREA_SIZE);
  }

  clear(): void {
    this.kernel.call.clearTemplates();
    this.known.clear();
    this.used = this.pause = 0;
  }

  /** Offers a line that the reader parsed as `entry`, and that lies at `at` in the kernel's memory. */
  learn(reader: Reader, line: string, entry: Entry, at: number, approve: Approval): void {
    if (!reader.template || entry.repaired || entry.error !== null) return;
    if (entry.notes?.some(({ key }) => !key.startsWith('unit '))) return;
    if (this.known.size === L.MAX_TEMPLATES || this.waited++ < this.pause) return;
    const template = reader.template(line);
    const added = template && this.add(template, entry, at, approve);
    this.pause = added ? 0 : Math.min(this.pause * 2 + 1, LONGEST_PAUSE);
    this.waited = 0;
  }

  private add(template: Template, entry: Entry, at: number, approve: Approval): boolean {
    const key = JSON.stringify(template);
    const steps: Step[] = [...template.steps, { before: template.end, scan: 'rest' }];
    const size = steps.reduce(
      (sum, step) => sum + L.STEP_SIZE + Buffer.byteLength(step.before),
      L.TEMPLATE_OUTPUTS,
    );
    if (this.known.has(key) || this.used + size > AREA_SIZE) return false;
    const address = this.area + this.used + L.TEMPLATE_OUTPUTS;
    this.write(steps, address);
    if (
      !this.kernel.call.matchTemplate(address, at) ||
      !this.agreesWith(entry) ||
      !approve(address, template)
    )
      return false;
    this.kernel.call.addTemplate(address);
    this.known.add(key);
    this.used += Math.ceil(size / 8) * 8;
    return true;
  }

  private write(steps: Step[], address: number): void {
    const { memory } = this.kernel;
    let text = address + steps.length * L.STEP_SIZE;
    steps.forEach((step, index) => {
      const at = address + index * L.STEP_SIZE;
      const role = step.role ? ROLES[step.role] : L.ROLE_NONE;
      const length = memory.write(step.before, text, Buffer.byteLength(step.before));
      memory.writeUInt32LE(text, at + L.STEP_TEXT);
      memory.writeUInt32LE(length, at + L.STEP_TEXT_LENGTH);
      const stop = Buffer.from(steps[index + 1]?.before || ' ')[0];
      memory[at + L.STEP_SCAN] = index === steps.length - 1 ? L.SCAN_END : scanOf(step, stop);
      memory[at + L.STEP_ROLE] = role;
      memory[at + L.STEP_STOP] = stop;
      memory[at + L.STEP_DECODE] = step.decode ? DECODES[step.decode] : L.DECODE_NONE;
      memory.writeInt32LE(bitOf(step.field ?? ''), at + L.STEP_HAS);
      memory.writeUInt32LE(
        (step.noBackslash ? L.REFUSE_BACKSLASH : 0) |
          (step.trimmed ? L.REFUSE_INDENT : 0) |
          (step.plain ? L.REFUSE_MORE : 0) |
          (step.plain === 'message and level' ? L.REFUSE_LEVEL : 0),
        at + L.STEP_REFUSE,
      );
      memory.writeUInt32LE(NANOS[step.unit ?? 'ms'], at + L.STEP_NANOS);
      text += length;
    });
  }

  /** Whether the kernel read the line just matched as the reader did. If not, the template is not trusted. */
  private agreesWith(entry: Entry): boolean {
    const { call, memory } = this.kernel;
    const text = (from: { value: number }, to: { value: number }): string =>
      memory.toString('utf8', from.value, to.value);
    const same = (bit: number, expected: unknown, found: () => unknown): boolean =>
      expected === (call.has.value & bit ? found() : null);
    return (
      same(L.HAS_TIME, entry.time, call.instant) &&
      same(L.HAS_LEVEL, entry.level, () => LEVELS[call.level.value - 1]) &&
      same(L.HAS_STATUS, entry.status, () => call.status.value) &&
      same(L.HAS_BYTES, entry.bytes, () => call.bytes.value) &&
      same(L.HAS_DURATION, entry.duration, () => call.duration.value) &&
      same(L.HAS_PATH, entry.path, () => text(call.pathFrom, call.pathTo)) &&
      same(L.HAS_CLIENT, entry.client, () => text(call.clientFrom, call.clientTo)) &&
      same(L.HAS_METHOD, entry.method, () => text(call.methodFrom, call.methodTo))
    );
  }
}
