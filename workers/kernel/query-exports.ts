/** What assembly/queries.ts exports. Every position is an address in the kernel's memory. */
export interface QueryExports {
  find(at: number, end: number, needle: number, length: number): number;
}
