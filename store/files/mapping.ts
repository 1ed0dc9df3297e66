import { join } from 'node:path';

/** The functions of mapping.c. Handles are valid on every thread of the process. */
export interface MappingAddon {
  map(descriptor: number, size: number): number;
  copy(handle: number, position: number, target: Uint8Array): boolean;
  unmap(handle: number): void;
}

let addon: MappingAddon | null | undefined;

/** Null where the addon was not built, or not for this system. */
export function loadMapping(root: string): MappingAddon | null {
  if (addon !== undefined) return addon;
  const module = { exports: {} as MappingAddon };
  try {
    process.dlopen(module, join(root, 'native', 'mapping.node'));
    return (addon = module.exports);
  } catch {
    return (addon = null);
  }
}
