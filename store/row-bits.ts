// Sets of rows, with one bit for each row id. Null stands for every row.

export const noRowBits = (rows: number): Int32Array =>
  new Int32Array(new SharedArrayBuffer(Math.ceil(rows / 32) * 4));

export const isSelected = (bits: Int32Array | null, id: number): boolean =>
  !bits || (bits[id >>> 5] & (1 << id)) !== 0;

export function selectRow(bits: Int32Array, id: number): void {
  bits[id >>> 5] |= 1 << id;
}
