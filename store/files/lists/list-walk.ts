// Finds the entries in a value that is not at hand whole, because it is large, damaged or still being written.
// It goes down into the value until the parts are whole, and so holds little more than one of them at a time.
import { EntryList, isSummary, MAX_DEPTH, openMembers } from './entry-list';
import type { Place } from './entry-list';
import { mayHoldEntries, signsOf } from './entry-signs';
import { CLOSE, CLOSE_LIST, COLON, COMMA, OPEN, OPEN_LIST, QUOTE } from './json-cursor';
import type { JsonCursor, Waiting } from './json-cursor';
import { unquoted } from './json-text';
import type { Member } from './json-text';

/** An envelope up to this size is taken whole, so that the keys after its list count too. */
export const MAX_WHOLE = 2 ** 20;
/** For an entry, and for all that an envelope holds besides entries. */
export const MAX_HELD = 64 * 2 ** 20;
/** Counts against `MAX_HELD`, so that an object may have some thousands of keys, and not millions. */
const MEMBER_COST = 4096;

/** `other` is sound JSON so far, but no list of entries. */
export type Outcome = 'closed' | 'other' | 'damaged';

export class ListWalk {
  /** Whether the entries of the outermost list stand as the JSON reader can read them where they lie. */
  isTidy = true;

  constructor(
    private readonly cursor: JsonCursor,
    private readonly live: boolean,
  ) {}

  *value(key: string, place: Place): Waiting<Outcome> {
    const code = yield* this.cursor.peek();
    if (place.depth > MAX_DEPTH) return 'other';
    if (code === OPEN_LIST) return yield* this.list(key, place);
    return code === OPEN ? yield* this.object(place) : 'other';
  }

  private *list(key: string, place: Place): Waiting<Outcome> {
    const { cursor } = this;
    const list = new EntryList(key, place);
    for (let gap = ++cursor.at; ; gap = ++cursor.at) {
      let code = yield* cursor.peek();
      if (code !== CLOSE_LIST) {
        const beginsLine = place.depth > 0 || (this.isTidy && cursor.text(gap, cursor.at).includes('\n'));
        const outcome = yield* this.item(list);
        this.isTidy &&= beginsLine && !list.reshaped && list.holds !== 'envelopes';
        // Beside entries, a list of anything else is kept as rows rather than lost.
        if (list.holds === 'other' && place.found.size > 0) list.open('entries');
        if (outcome !== 'closed') return outcome;
        if (list.holds === 'other') return 'other';
        if (list.isOpen) cursor.done = cursor.at;
        code = yield* cursor.peek();
      }
      if (code === CLOSE_LIST) break;
      if (code !== COMMA) return 'damaged';
    }
    cursor.at++;
    if (!list.isOpen && place.found.size > 0) list.open('entries');
    return 'closed';
  }

  private *item(list: EntryList): Waiting<Outcome> {
    const { cursor } = this;
    const { found } = list.inside;
    const [from, size] = [cursor.at, found.size];
    let item = list.holds === 'entries' ? null : yield* cursor.value(MAX_WHOLE);
    if (item === null && list.holds !== 'entries') {
      const outcome = yield* this.value('', list.inside);
      if (found.size > size) {
        list.open('envelopes');
        return outcome;
      }
      cursor.at = from;
    }
    item ??= yield* cursor.value(MAX_HELD);
    if (item === null) return 'damaged';
    this.isTidy &&= !item.includes('\n') || /^\{\r?\n/.test(item);
    list.add(item);
    return 'closed';
  }

  private *object(place: Place): Waiting<Outcome> {
    const { cursor } = this;
    const { found } = place;
    const members: Member[] = [];
    let [opened, held] = [0, 0];
    /** Opens the members that have been read whole. */
    const catchUp = (to: number): Place => {
      const size = found.size;
      const inside = openMembers(members, place, opened);
      opened = members.length;
      if (found.size > size) cursor.done = to;
      return inside;
    };
    let end = cursor.at;
    const stop = (outcome: Outcome): Outcome => (catchUp(end), outcome);
    for (cursor.at++; (yield* cursor.peek()) !== CLOSE; cursor.at++) {
      const key = (yield* cursor.peek()) === QUOTE ? yield* cursor.value(MAX_WHOLE) : null;
      if (key === null || (yield* cursor.peek()) !== COLON) return stop('damaged');
      cursor.at++;
      const code = yield* cursor.peek();
      const isNested = code === OPEN || code === OPEN_LIST;
      const mayOpen = isNested && !isSummary([unquoted(key), '']);
      const value = yield* cursor.value(mayOpen ? MAX_WHOLE : MAX_HELD, this.live && mayOpen);
      if (value !== null) members.push([unquoted(key), value]);
      else if (!mayOpen) return stop('damaged');
      else {
        const inside = catchUp(end);
        const member: Member = [unquoted(key), String.fromCharCode(code)];
        if (!mayHoldEntries(signsOf(members), member, place.alone)) return 'other';
        const outcome = yield* this.value(member[0], inside);
        if (outcome !== 'closed') return outcome;
      }
      end = cursor.at;
      held += key.length + (value?.length ?? 0) + MEMBER_COST;
      if (held > MAX_HELD) return stop('other');
      const next = yield* cursor.peek();
      if (next === CLOSE) break;
      if (next !== COMMA) return stop('damaged');
    }
    catchUp(++cursor.at);
    return 'closed';
  }
}
