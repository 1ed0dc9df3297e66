// What a line gets from its template as a whole, once all the steps have fitted.
import * as L from './layout';
import * as role from './roles';
import { byteAt } from './scan';
import { applyOuterTime, instant, outerTime } from './times';
import { kindsOf } from './words';

/** The shape of the line last matched. */
export let matched: usize = 0;

// The entry above, if further lines can join it.
let openGroup: u32 = 0;
let openLevel: u32 = 0;
let openTime: f64 = 0;
/** Set while the host tries a template on a further line, whose entry is not there. */
let isTrial = false;

export function setTrial(trial: bool): void {
  isTrial = trial;
  openGroup = 0;
}

export function closeEntry(): void {
  openGroup = 0;
}

/** Lets further lines join the line just matched. */
export function openEntry(): void {
  openGroup = load<u32>(matched, L.SHAPE_GROUP);
  if (!openGroup) return;
  openLevel = role.has & L.HAS_LEVEL ? role.level : 0;
  // Where the entry has no time of its own, it has its wrapper's.
  openTime = load<u8>(matched, L.SHAPE_OUTER) ? outerTime : instant();
}

function fitsEntryAbove(shape: usize): bool {
  if (load<u8>(shape, L.SHAPE_KIND) === L.KIND_STRAY) return !openGroup && !isTrial;
  if (isTrial) return true;
  if (openGroup !== load<u32>(shape, L.SHAPE_GROUP)) return false;
  if (load<u8>(shape, L.SHAPE_AFTER_WARNING) && openLevel < <u32>L.ERROR_LEVEL - 1) return false;
  if (!load<u8>(shape, L.SHAPE_OUTER)) return true;
  return outerTime - openTime <= <f64>load<u32>(shape, L.SHAPE_WITHIN);
}

function hasUsualMethod(): bool {
  return (
    (role.has & L.HAS_METHOD) !== 0 &&
    byteAt(role.methodTo - 1) < 97 &&
    (kindsOf(role.methodFrom, role.methodTo) & L.WORD_METHOD) !== 0
  );
}

export function fitsShape(shape: usize): bool {
  if (!load<u32>(shape, L.SHAPE_TRUSTED)) return false;
  if (load<u8>(shape, L.SHAPE_KIND) && !fitsEntryAbove(shape)) return false;
  if (load<u8>(shape, L.SHAPE_USUAL_METHOD) && !hasUsualMethod()) return false;
  matched = shape;
  role.raise(load<u32>(shape, L.SHAPE_HAS));
  if (load<u8>(shape, L.SHAPE_LEVEL)) role.setLevel(load<u8>(shape, L.SHAPE_LEVEL));
  const rule = <u32>load<u8>(shape, L.SHAPE_OUTER);
  if (rule && rule !== L.OUTER_NEAR)
    applyOuterTime(
      rule,
      <f64>load<u32>(shape, L.SHAPE_WITHIN),
      role.has & L.HAS_DURATION ? role.duration : 0,
    );
  return true;
}

/** The `FLAG_` bits of the line last matched. */
export function flagsOf(): u32 {
  const flags = <u32>load<u8>(matched, L.SHAPE_FLAGS);
  if (load<u8>(matched, L.SHAPE_OWN_ERROR)) return flags;
  const has = role.has;
  const hasFailed = (has & L.HAS_STATUS) !== 0 && role.status >= 400;
  return hasFailed || (has & L.HAS_LEVEL && role.level >= <u32>L.ERROR_LEVEL) ? flags | L.FLAG_ERROR : flags;
}
