// What the writers of templates need of the kernel and of its store.
import type { NoteKey } from '../../formats/notes';
import type { Stamp, Test } from '../../formats/template';
import type { KernelExports } from './kernel-exports';

/** What all the lines of a template have in common. */
export interface Shape {
  address: number;
  columns: string[];
  /** As in `Entry`. The bits are of more fields that are found wherever they have a value. */
  found: string[];
  foundBits: number;
  notes: NoteKey[];
  /** The `HAS_` bits that its steps can raise, and those that every line has although no step gives them. */
  givenBits: number;
  fixedBits: number;
  isRepaired: boolean;
  /** Its columns come in any order. */
  isShuffled: boolean;
}

export interface TemplateHost {
  readonly call: KernelExports;
  readonly memory: Buffer;
  readonly templates: {
    /** The kernel knows each of these by its index. */
    tests: Test[];
    stamps: Stamp[];
    shapes: Shape[];
    pairSets: number;
    hasRoom(size: number): boolean;
    allocate(size: number): number;
  };
  reserve(size: number): number;
}
