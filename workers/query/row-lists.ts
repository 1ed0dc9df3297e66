// The lists of rows that a filter makes on its way through one shard. They share a buffer, because new ones would pile
// up, at several bytes for each row of the log, until the next garbage collection.

let room = new Uint32Array(0);
let used = 0;

/** Its contents are left over from earlier lists. It is good until `forgetLists`. */
export function newList(length: number): Uint32Array {
  if (used + length > room.length) {
    room = new Uint32Array((used + length) * 2);
    used = 0;
  }
  return room.subarray(used, (used += length));
}

export function forgetLists(): void {
  used = 0;
}
