// Holds each template to its promise, line by line: what the kernel reads, the plain reader must read alike.
import { readFileSync } from 'node:fs';
import { isError, LEVELS } from '../../core/fields/levels';
import { chooseFormat } from '../../formats/choose';
import { createReader } from '../../formats/create-reader';
import { cleanLine, frameRows, parseSafely } from '../../formats/entries';
import { environmentOf, MovingClock } from '../../formats/file-clock';
import { learnLines } from '../../formats/learn/learn-lines';
import { extraName } from '../../formats/entry';
import { isPlainKey, keysIn } from '../../formats/learn/plain-keys';
import { HAS_BITS } from '../../store/field-bits';
import * as L from '../../workers/kernel/assembly/layout';
import { Kernel } from '../../workers/kernel/kernel';

export const kernel = new Kernel(new WebAssembly.Module(readFileSync('out/native/kernel.wasm')));

const FILE = { modified: Date.UTC(2026, 5, 1), logZone: 'Europe/Paris', durationUnit: null };

function plainReading(entry) {
  if (!entry) return null;
  const { time, level, status, bytes, duration, path, client, method, repaired } = entry;
  return {
    ...{ time, level, status, bytes, duration, path, client, method, repaired },
    error: entry.error ?? isError(status, level),
    present: [...HAS_BITS.keys()].filter((field) => entry[field] !== null),
    columns: [...entry.extra.keys()].sort(),
    notes: [...new Set(entry.notes?.map(({ key }) => key))].sort(),
  };
}

function kernelReading(shape) {
  const { call, memory } = kernel;
  const has = call.has.value;
  const of = (bit, value) => (has & bit ? value() : null);
  const text = (bit, name) =>
    of(bit, () => memory.toString('utf8', call[`${name}From`].value, call[`${name}To`].value));
  const [level, status] = [
    of(L.HAS_LEVEL, () => LEVELS[call.level.value - 1]),
    of(L.HAS_STATUS, () => call.status.value),
  ];
  const flags = memory[shape.address + L.SHAPE_FLAGS];
  return {
    time: of(L.HAS_TIME, call.instant),
    level,
    status,
    bytes: of(L.HAS_BYTES, () => call.bytes.value),
    duration: of(L.HAS_DURATION, () => call.duration.value),
    path: text(L.HAS_PATH, 'path'),
    client: text(L.HAS_CLIENT, 'client'),
    method: text(L.HAS_METHOD, 'method'),
    repaired: shape.isRepaired,
    error: memory[shape.address + L.SHAPE_OWN_ERROR] ? (flags & L.FLAG_ERROR) !== 0 : isError(status, level),
    present: [...HAS_BITS].flatMap(([field, bit]) => (has & bit ? field : [])),
    columns: [...shape.columns].sort(),
    notes: [...shape.notes].sort(),
  };
}

/** Learns the format from `sound` lines, then reads those and `others`. Gives the lines on which the two readers differ. */
export async function checkKernel(sound, others, options = {}) {
  const { choice } = await learnLines(await chooseFormat(sound, options), sound, environmentOf(FILE));
  const clock = new MovingClock(FILE, choice.facts);
  const reader = await createReader(choice, clock.environment);
  const { call, templates } = kernel;
  kernel.reset(clock.environment.zone);
  call.trustUtf8(true);
  templates.beginTask(null);
  templates.setClock(clock);
  const at = kernel.allocateText(2 ** 20);
  const run = `${Math.random()}`;
  const examples = new Map();
  const result = { format: choice.name, rows: 0, kernelRows: 0, differences: [], taught: [], refused: [] };

  const all = [...sound, ...others];
  let next = 0;
  let isKernels = false;
  for (const row of frameRows(reader, all.map(cleanLine))) {
    const set = templates.open({ ...FILE, format: choice }, reader.context ?? '', run);
    set.earn(Infinity);
    // What lies between rows is blank or a directive, and what follows a row's first line has joined it.
    for (; next < row.to; next++) {
      const line = all[next];
      kernel.memory.write(`${line}\n`, at);
      call.clearScratch();
      call.setTrial(false);
      const shape =
        call.matchLine(at) && templates.shapes[kernel.memory.readUInt32LE(call.matched.value + L.SHAPE_ID)];
      const found = shape && kernelReading(shape);
      const isFirst = next === row.from && !row.orphan;
      const entry = isFirst ? parseSafely(reader, cleanLine(line)) : null;
      const isSound = isFirst && next < sound.length;
      result.rows += isSound;
      // The kernel sees no further line of an entry that it did not begin, and those of its own are tested with the pool.
      if (isFirst) isKernels = Boolean(shape);
      const isMisread =
        next < row.from ||
        row.orphan ||
        (isKernels && kernel.memory[shape?.address + L.SHAPE_KIND] === L.KIND_ENTRY);
      if (shape && (isFirst || isMisread)) {
        result.kernelRows += isSound;
        const expected = plainReading(entry);
        // The engine lets the kernel pass over a pair only once the shard has its column.
        const pairs = keysIn(`${line} ${entry?.message}`).filter(isPlainKey).map(extraName);
        if (expected)
          expected.columns = expected.columns.filter(
            (name) => found.columns.includes(name) || !pairs.includes(name),
          );
        const keys = Object.keys(found).filter(
          (key) => JSON.stringify(found[key]) !== JSON.stringify(expected?.[key]),
        );
        const values = expected
          ? keys.map((key) => `${key}: kernel ${found[key]}, plain ${expected[key]}`)
          : 'no entry';
        if (keys.length > 0) result.differences.push({ line, example: examples.get(shape), values });
      } else if (!entry) isKernels = false;
      else {
        const { size } = set;
        // The set would swallow a fault.
        reader.template?.(cleanLine(line));
        set.learn(reader, cleanLine(line), () => entry, at);
        if (set.size > size)
          examples.set(templates.shapes[kernel.memory.readUInt32LE(call.matched.value + L.SHAPE_ID)], line);
        if (isSound) result[set.size > size ? 'taught' : 'refused'].push(line);
      }
    }
  }
  return result;
}
