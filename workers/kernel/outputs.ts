import type { Template } from '../../formats/template';
import * as L from './assembly/layout';
import type { Kernel } from './kernel';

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

/** Writes a plan's outputs at `at`, for the template whose first step is at `address`. */
export function writeOutputs(
  { memory }: Kernel,
  plan: OutputPlan,
  template: Template,
  address: number,
  at: number,
): void {
  const outputs = [...plan.fields, { before: plan.end, field: null }];
  let text = at + outputs.length * L.OUTPUT_SIZE;
  outputs.forEach(({ before, field }, index) => {
    const output = at + index * L.OUTPUT_SIZE;
    const step = template.steps.findIndex(
      (step) => step.column === field || (!step.role && step.field === field),
    );
    const length = memory.write(before, text, Buffer.byteLength(before));
    memory.writeUInt32LE(text, output + L.OUTPUT_TEXT);
    memory.writeUInt32LE(length, output + L.OUTPUT_TEXT_LENGTH);
    memory.writeUInt32LE(
      field === null ? L.OUT_END : step >= 0 ? L.OUT_STEP : (OUTPUT_KINDS.get(field) ?? L.OUT_NULL),
      output + L.OUTPUT_KIND,
    );
    memory.writeUInt32LE(address + Math.max(step, 0) * L.STEP_SIZE, output + L.OUTPUT_STEP);
    text += length;
  });
  memory.writeUInt32LE(at, address - L.TEMPLATE_OUTPUTS);
}
