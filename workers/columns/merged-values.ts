import type { Value } from '../../core/fields/fields';
import { Numbering } from './numbering';

/** The values that a column's codes give, such as the routes of paths. Each is worked out once, when first needed. */
export class MergedValues {
  private readonly numbering = new Numbering<Value>();
  readonly values = this.numbering.values;
  /** By code, the number of its value plus one. */
  private numbers = new Uint32Array(0);
  /** By number, the lowest code that has been seen with that value. */
  readonly codes: number[] = [];
  private derive: (code: number) => Value = () => null;

  /** Follows the column as the log grows. */
  update(codes: number, derive: (code: number) => Value): void {
    this.derive = derive;
    if (codes <= this.numbers.length) return;
    const numbers = new Uint32Array(codes);
    numbers.set(this.numbers);
    this.numbers = numbers;
  }

  numberOf(code: number): number {
    return (this.numbers[code] ||= this.firstNumberOf(code) + 1) - 1;
  }

  /** Turns the first `count` codes into the numbers of their values. */
  renumber(codes: Uint32Array, count: number): void {
    for (let i = 0; i < count; i++) codes[i] = this.numberOf(codes[i]);
  }

  private firstNumberOf(code: number): number {
    const number = this.numbering.numberOf(this.derive(code));
    this.codes[number] = Math.min(code, this.codes[number] ?? code);
    return number;
  }
}
