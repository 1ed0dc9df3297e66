// A filter that reads only columns works on bits, 32 rows at a time, and passes over a shard whose summary decides it.
import type { Value } from '../../core/fields/fields';
import { rangeOf } from '../../core/filter/number-range';
import { RAW } from '../../core/filter/tree';
import type { Filter, Test } from '../../core/filter/tree';
import { copyBytes } from '../../store/copy-bytes';
import { countShared, selectRow } from '../../store/row-bits';
import { columnOf } from '../columns/column';
import type { BuiltColumns } from '../columns/column';
import type { CodedColumn, NumberColumn } from '../columns/column-kinds';
import { Kernel } from '../kernel/kernel';
import type { LogData, ShardView } from '../log-data';
import { valueTest } from './value-tests';

/** Gives those of the wanted rows that pass, one bit each. It does not change `wanted`, and may return it. */
export type BitTest = (shard: ShardView, wanted: Int32Array) => Int32Array;

const FAILS = 2;
const PASSES = 3;

const noneOf = (wanted: Int32Array): Int32Array => new Int32Array(wanted.length);

export function everyBit(rows: number): Int32Array {
  const bits = new Int32Array(Math.ceil(rows / 32)).fill(-1);
  if (rows % 32) bits[bits.length - 1] = ~(-1 << rows);
  return bits;
}

function without(rows: Int32Array, others: Int32Array): Int32Array {
  const left = new Int32Array(rows.length);
  for (let word = 0; word < rows.length; word++) left[word] = rows[word] & ~others[word];
  return left;
}

let spare: Kernel | undefined;

/** The tests of one filter. They share a kernel with those of the last, which must no longer be used. */
export class ColumnFilter {
  private readonly kernel: Kernel;
  private room = { rows: 0, values: 0, verdicts: 0, wanted: 0, out: 0 };

  constructor(
    private readonly data: LogData,
    private readonly built: BuiltColumns,
  ) {
    this.kernel = spare ??= new Kernel(data.kernel.module);
    this.kernel.reset();
  }

  /** Null if some part of the filter needs the text. */
  async testOf(filter: Filter): Promise<BitTest | null> {
    if (filter.kind === 'contains') return null;
    if (filter.kind === 'not') {
      const test = await this.testOf(filter.part);
      return test && ((shard, wanted) => without(wanted, test(shard, wanted)));
    }
    if (filter.kind === 'field') {
      const { field, tests, otherwise } = filter;
      const column = field === RAW || otherwise ? null : await columnOf(this.data, field, this.built);
      if (!column) return null;
      return 'codes' in column
        ? this.ofCodes(column, field, valueTest(field, tests))
        : this.ofNumbers(column, field, tests);
    }
    const parts = await Promise.all(filter.parts.map((part) => this.testOf(part)));
    if (!parts.every((part) => part !== null)) return null;
    if (filter.kind === 'and')
      return (shard, wanted) => parts.reduce((left, test) => test(shard, left), wanted);
    return (shard, wanted) =>
      without(
        wanted,
        parts.reduce((left, test) => without(left, test(shard, left)), wanted),
      );
  }

  /** Each value is tested once, when a wanted row first has it. */
  private ofCodes(column: CodedColumn, field: string, passes: (value: Value) => boolean): BitTest {
    const { kernel } = this;
    let table = 0;
    return (shard, wanted) => {
      if (field === 'error' && shard.errors === 0) return passes(false) ? wanted : noneOf(wanted);
      if (countShared(wanted, null, 0, shard.rows) === 0) return wanted;
      if (table === 0) {
        table = kernel.allocate(column.size);
        kernel.memory.fill(0, table, table + column.size);
      }
      const codes = column.codes(shard);
      const room = this.placed(codes, wanted);
      kernel.call.lookUpVerdicts(room.verdicts, room.values, codes.BYTES_PER_ELEMENT, shard.rows, table);
      if (kernel.call.packVerdicts(room.out, room.verdicts, room.wanted, wanted.length) > 0) {
        const { memory } = kernel;
        const verdicts = memory.subarray(room.verdicts, room.verdicts + shard.rows);
        for (let row = verdicts.indexOf(0); row >= 0; row = verdicts.indexOf(0, row + 1)) {
          if (wanted[row >>> 5] & (1 << row))
            verdicts[row] = memory[table + codes[row]] ||= passes(
              (column.valueOnce ?? column.value)(codes[row]),
            )
              ? PASSES
              : FAILS;
        }
        kernel.call.packVerdicts(room.out, room.verdicts, room.wanted, wanted.length);
      }
      return this.result(wanted);
    };
  }

  private ofNumbers(column: NumberColumn, field: string, tests: Test[]): BitTest {
    const range = tests.length === 1 ? rangeOf(tests[0]) : null;
    const passes = valueTest(field, tests);
    return (shard, wanted) => {
      const known = range && verdictOnRange(shard, field, range);
      if (typeof known === 'boolean') return known ? wanted : noneOf(wanted);
      const numbers = column.numbers(shard);
      if (range) {
        const room = this.placed(numbers, wanted);
        this.kernel.call.markBetween(room.out, room.values, room.wanted, wanted.length, ...range);
        return this.result(wanted);
      }
      const bits = noneOf(wanted);
      for (let row = 0; row < numbers.length; row++)
        if (wanted[row >>> 5] & (1 << row) && !Number.isNaN(numbers[row]) && passes(numbers[row]))
          selectRow(bits, row);
      return bits;
    };
  }

  private placed(column: ArrayBufferView & { length: number }, wanted: Int32Array): ColumnFilter['room'] {
    const { kernel } = this;
    if (this.room.rows < wanted.length * 32) {
      const rows = wanted.length * 64;
      const [values, verdicts, bits, out] = [8, 1, 1 / 8, 1 / 8].map((bytes) =>
        kernel.allocate(rows * bytes),
      );
      this.room = { rows, values, verdicts, wanted: bits, out };
    }
    copyBytes(column, kernel.view(this.room.values, column.byteLength));
    copyBytes(wanted, kernel.view(this.room.wanted, wanted.byteLength));
    return this.room;
  }

  private result(wanted: Int32Array): Int32Array {
    return new Int32Array(this.kernel.memory.buffer, this.room.out, wanted.length).slice();
  }
}

/** True if a shard's summary says that all its rows are in the range, and false if none is. */
function verdictOnRange(shard: ShardView, field: string, [low, high]: [number, number]): boolean | null {
  if (field === 'duration') return shard.longest < low ? false : null;
  if (field !== 'time') return null;
  if (shard.to < low || shard.from > high) return false;
  return shard.allTimed && shard.from >= low && shard.to <= high ? true : null;
}
