import { bitOf } from '../../store/field-bits';
import * as L from './assembly/layout';
import type { Kernel } from './kernel';
import type { Shape } from './template-host';
import type { Addresses } from './step-tree';

/** What the kernel writes for a row: each field after its fixed text, and then `end`. */
export interface OutputPlan {
  form: number;
  fields: { before: string; field: string }[];
  end: string;
}

export const OUTPUT_KINDS = new Map(
  Object.entries({
    time: L.OUT_TIME,
    level: L.OUT_LEVEL,
    client: L.OUT_CLIENT,
    method: L.OUT_METHOD,
    path: L.OUT_PATH,
    query: L.OUT_QUERY,
    route: L.OUT_ROUTE,
    protocol: L.OUT_PROTOCOL,
    status: L.OUT_STATUS,
    bytes: L.OUT_BYTES,
    duration: L.OUT_DURATION,
    error: L.OUT_ERROR,
    line: L.OUT_LINE,
  }),
);

export function outputsSize({ fields, end }: OutputPlan): number {
  const size = fields.reduce(
    (sum, { before }) => sum + L.OUTPUT_SIZE + Buffer.byteLength(before),
    L.OUTPUT_SIZE + Buffer.byteLength(end),
  );
  return Math.ceil(size / 8) * 8;
}

/** Gives a shape a plan's outputs. False if its lines have a field that none of its steps gives. */
export function writeOutputs(
  { memory, templates }: Kernel,
  plan: OutputPlan,
  shape: Shape,
  addresses: Addresses,
): boolean {
  if (plan.fields.some(({ field }) => field !== 'level' && shape.fixedBits & bitOf(field))) return false;
  const outputs = [...plan.fields, { before: plan.end, field: null }];
  const steps = [...addresses];
  const at = templates.allocate(outputsSize(plan));
  let text = at + outputs.length * L.OUTPUT_SIZE;
  outputs.forEach(({ before, field }, index) => {
    const output = at + index * L.OUTPUT_SIZE;
    const [, step] =
      steps.find(([{ slot }]) => slot.column === field || (!slot.role && slot.field === field)) ?? [];
    const length = memory.write(before, text, Buffer.byteLength(before));
    memory.writeUInt32LE(text, output + L.OUTPUT_TEXT);
    memory.writeUInt32LE(length, output + L.OUTPUT_TEXT_LENGTH);
    memory.writeUInt32LE(
      field === null ? L.OUT_END : step ? L.OUT_STEP : (OUTPUT_KINDS.get(field) ?? L.OUT_NULL),
      output + L.OUTPUT_KIND,
    );
    memory.writeUInt32LE(step ?? 0, output + L.OUTPUT_STEP);
    text += length;
  });
  memory.writeUInt32LE(at, shape.address + L.SHAPE_OUTPUTS);
  return true;
}
