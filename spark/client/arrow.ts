import { tableFromArrays, tableFromIPC, tableToIPC, Type, utf8 } from '@uwdata/flechette';
import type { Column, DataType, StructType } from '@uwdata/flechette';
import type { Batch, Cell } from './session';

const INTEGER_NAMES: Record<number, string> = { 8: 'TINYINT', 16: 'SMALLINT', 32: 'INT', 64: 'BIGINT' };

const TYPE_NAMES: Record<number, string> = {
  [Type.Null]: 'VOID',
  [Type.Bool]: 'BOOLEAN',
  [Type.Utf8]: 'STRING',
  [Type.LargeUtf8]: 'STRING',
  [Type.Binary]: 'BINARY',
  [Type.LargeBinary]: 'BINARY',
  [Type.Decimal]: 'DECIMAL',
  [Type.Date]: 'DATE',
  [Type.Time]: 'TIME',
  [Type.Duration]: 'INTERVAL',
  [Type.Interval]: 'INTERVAL',
  [Type.List]: 'ARRAY',
  [Type.Map]: 'MAP',
};

function typeName(type: DataType): string {
  if (type.typeId === Type.Int) return INTEGER_NAMES[type.bitWidth];
  if (type.typeId === Type.Float) return type.precision === 2 ? 'DOUBLE' : 'FLOAT';
  if (type.typeId === Type.Timestamp) return type.timezone ? 'TIMESTAMP' : 'TIMESTAMP_NTZ';
  if (type.typeId === Type.Struct)
    return type.children.some((child) => child.metadata?.get('variant') === 'true') ? 'VARIANT' : 'STRUCT';
  return TYPE_NAMES[type.typeId] ?? 'UNKNOWN';
}

const narrowInteger = (value: bigint): number | bigint =>
  Number.isSafeInteger(Number(value)) ? Number(value) : value;

/** Text, if a double would lose digits. */
function decimal(unscaled: bigint, scale: number): Cell {
  const unit = 10n ** BigInt(scale);
  if (unscaled % unit === 0n) return narrowInteger(unscaled / unit);
  const digits = String(unscaled < 0n ? -unscaled : unscaled).padStart(scale + 1, '0');
  const text = `${unscaled < 0n ? '-' : ''}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
  return digits.replace(/^0+|0+$/g, '').length <= 15 ? Number(text) : text;
}

/** In ISO 8601, from the units that Spark uses. */
const interval = (months: number, days: number, seconds: number): string =>
  `P${months ? `${months}M` : ''}${days ? `${days}D` : ''}${seconds || !(months || days) ? `T${seconds}S` : ''}`;

function toCell(value: unknown, type: DataType): Cell {
  if (value === null) return null;
  switch (type.typeId) {
    case Type.Int:
      return typeof value === 'bigint' ? narrowInteger(value) : (value as number);
    case Type.Decimal:
      return decimal(BigInt(value as bigint), type.scale);
    case Type.Timestamp: {
      const micros = value as bigint;
      return Number(micros / 1000n) - (micros % 1000n < 0n ? 1 : 0);
    }
    case Type.Time:
      return new Date(Number(value) / 1000 ** (type.unit - 1)).toISOString().slice(11, -1);
    case Type.Duration:
      return interval(0, 0, Number(value) / 1e6);
    case Type.Interval: {
      const [months, days = 0, nanos = 0] = typeof value === 'number' ? [value] : (value as Float64Array);
      return interval(months, days, nanos / 1e9);
    }
    case Type.List:
      return Array.from(value as unknown[], (item) => toCell(item, type.children[0].type));
    case Type.Struct: {
      const fields = value as Record<string, unknown>;
      return Object.fromEntries(
        type.children.map((child) => [child.name, toCell(fields[child.name], child.type)]),
      );
    }
    case Type.Map: {
      const [keys, values] = (type.children[0].type as StructType).children;
      const entries = (value as unknown[][]).map(([key, item]) => [
        keyText(toCell(key, keys.type)),
        toCell(item, values.type),
      ]);
      return Object.fromEntries(entries);
    }
    default:
      return value as Cell;
  }
}

const keyText = (key: Cell): string =>
  typeof key === 'object'
    ? JSON.stringify(key, (_, part) => (typeof part === 'bigint' ? String(part) : part))
    : String(key);

function fillColumn(rows: Cell[][], index: number, column: Column<unknown>): void {
  let row = 0;
  for (const part of column.data) {
    // Faster than the library's decoder, which also drops a byte order mark from the start of a value.
    const values = column.type.typeId === Type.Utf8 && (part.values as Uint8Array);
    const text = values && Buffer.from(values.buffer, values.byteOffset, values.length);
    const offsets = part.offsets as Int32Array;
    for (let at = 0; at < part.length; at++) {
      rows[row++][index] = !text
        ? toCell(part.at(at), column.type)
        : part.nullCount === 0 || part.isValid(at)
          ? text.toString('utf8', offsets[at], offsets[at + 1])
          : null;
    }
  }
}

export function readBatch(bytes: Uint8Array, rowCount: number): Batch {
  // The copy aligns the buffers for typed arrays.
  const table = tableFromIPC(new Uint8Array(bytes), {
    useBigInt: true,
    useBigIntTimestamp: true,
    useDecimalInt: true,
  });
  const columns = table.schema.fields.map(({ name, type }) => ({ name, type: typeName(type) }));
  const rows = Array.from({ length: rowCount }, () => new Array<Cell>(columns.length));
  columns.forEach((_, index) => fillColumn(rows, index, table.getChildAt(index)));
  return { columns, rows };
}

/** The columns are named by position: `c0`, `c1` and so on. */
export function writeTextRows(width: number, rows: (string | null)[][]): Uint8Array {
  const names = Array.from({ length: width }, (_, index) => `c${index}`);
  const columns = Object.fromEntries(
    names.map((name, index) => [name, rows.map((row) => row[index] ?? null)]),
  );
  const types = Object.fromEntries(names.map((name) => [name, utf8()]));
  return tableToIPC(tableFromArrays(columns, { types }), { format: 'stream' })!;
}
