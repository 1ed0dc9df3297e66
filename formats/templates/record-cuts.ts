// Cuts the values of a record by what they were read as, in any format that has named values.
import { STANDARD_FIELDS } from '../../core/fields/fields';
import { meaningOf } from '../../core/fields/key-names';
import type { Meaning, Slot as Field } from '../../core/fields/key-names';
import { levelOf } from '../../core/fields/levels';
import { isAmount, unitNamed } from '../../core/time/durations';
import { anyTime, epochMillis } from '../../core/time/spellings';
import { extraName } from '../entry';
import type { Entry } from '../entry';
import type { Environment } from '../format';
import { SIGNS } from '../learn/signs';
import type { Purpose, Role, Slot, Test } from '../template';
import { HEADERS } from '../text/json-scanner';
import type { JsonPair } from '../text/json-scanner';
import type { Pair } from '../text/pairs';
import { entryOf } from '../text/record';
import type { Claims } from '../text/record';
import { planOf } from '../text/record-plan';
import type { RecordPlan, RecordSettings } from '../text/record-plan';
import { present } from '../values';
import { exactly, run } from './cutter';
import type { Cutter } from './cutter';
import { stampSlot } from './stamps';
import { cutTarget } from './targets';
import { outlineOf } from './wrapping';

/** Where a pair's value stands, without its quotes. */
export interface PlacedValue {
  pair: Pair;
  from: number;
  to: number;
  /** How the format ends such a value. Null if it is cut already. */
  slot: Slot | null;
  /** The `slot` takes in the quotes around it. */
  withQuotes?: boolean;
}

const JSON_SCANS = { text: 'quoted', number: 'number', flag: 'flag', nested: 'list' } as const;

/** Null if some value has no way to be scanned. */
export function jsonValues(pairs: readonly JsonPair[]): PlacedValue[] | null {
  // A list of one header is read as its text.
  if (pairs.some(({ kind, text, key }) => kind === 'nested' && (text[0] !== '[' || HEADERS.test(key))))
    return null;
  return pairs.flatMap((pair) =>
    pair.kind === 'null' || pair.kind === 'untyped'
      ? []
      : { pair, from: pair.from, to: pair.to, slot: { scan: JSON_SCANS[pair.kind] } },
  );
}

const SERVER_TIMES: [Role, RegExp][] = [
  ['iso-time', /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d(?:[.,]\d+)?(?:Z|[+-]\d\d:?\d\d)?$/],
  ['clf-time', /^\d\d\/[A-Z][a-z]{2}\/\d{4}:\d\d:\d\d:\d\d [+-]\d{4}$/],
];
const AMOUNT = String.raw`[\d.]`;
const ROLES = /^(?:request|method|bytes)$/;
/** Ends a target in any of the formats, whichever mark parts their values. */
const URL_CHARS = String.raw`[^\s"\\,;|]`;

export class RecordCutter {
  readonly plan: RecordPlan;
  readonly claims: Claims = new Map();
  /** Without what its message holds. */
  readonly entry: Entry | null;
  private readonly outline: string;

  constructor(
    private readonly pairs: readonly Pair[],
    private readonly settings: RecordSettings,
    private readonly environment: Environment,
  ) {
    this.plan = planOf(pairs, settings, environment);
    this.entry = entryOf(pairs, settings, environment, this.claims);
    this.outline = this.outlineOf(this.entry, this.claims);
  }

  /** The same for records that differ only in keys which mean nothing. */
  get kind(): string {
    const { meanings, unsettled, dialect } = this.plan;
    const meant = this.pairs.filter((_, at) => meanings[at] ?? unsettled.includes(at));
    const uses = meant.map(
      (pair) => `${pair.key} ${this.claims.get(pair)?.slot} ${this.entry?.extra.has(extraName(pair.key))}`,
    );
    return `${dialect?.title} ${uses.sort()} ${this.entry?.notes?.map(({ key }) => key)}`;
  }

  /** The fields that its pairs have filled. */
  get slots(): Field[] {
    return [...this.claims.values()].map(({ slot }) => slot);
  }

  /** False if the kernel cannot read values like this one as `entryOf` does. `more` adds to its purpose. */
  cutValue(cut: Cutter, value: PlacedValue, more: Purpose = {}): boolean {
    const { pair, from, to, slot } = value;
    const at = this.pairs.indexOf(pair);
    const claim = this.claims.get(pair);
    const name = extraName(pair.key);
    if (!this.entry || this.pairs.some((other) => other !== pair && extraName(other.key) === name))
      return false;
    const isColumn = this.entry.extra.has(name);
    const put = (purpose: Purpose): boolean => {
      const quote = value.withQuotes ? 1 : 0;
      if (slot) cut.value(from - quote, to + quote, { ...slot, ...purpose, ...more });
      else cut.give(from, to, { ...purpose, ...more });
      return true;
    };
    const keep = (): boolean => {
      if (!slot) cut.give(from, to, { test: exactly(cut.line.slice(from, to)) });
      if (isColumn && pair.kind !== 'flag') cut.give(from, to, { ...columnOf(pair), isImplied: true });
      return true;
    };
    if (!claim) {
      const isOwn = this.settings.exported && /^(?:error|parse)$/.test(pair.key);
      const mayMatter =
        this.plan.meanings[at] || meaningOf(pair.key) || this.plan.dialect?.errorKey === pair.key;
      if (isOwn || (mayMatter && present(pair.text) === null)) return keep();
      const isSettled = pair.kind === 'flag' || pair.kind === 'nested' || this.staysAColumn(at);
      return put({
        ...(isColumn && columnOf(pair)),
        required: Boolean(mayMatter),
        test: isSettled ? undefined : this.misfitTest(at),
      });
    }
    // A field that only this line's values have inferred may go to another key in the next.
    const isInferred = this.plan.unsettled.includes(at);
    if (isInferred) more = { ...more, test: this.fitTest(at) };
    // An inferred field keeps its column.
    const own: Purpose =
      isColumn && !STANDARD_FIELDS.has(pair.key)
        ? { column: pair.key, decode: columnOf(pair).decode, required: true }
        : {};
    const isWritten = cut.line.slice(from, to) === pair.text;
    const isMissing = present(pair.text) === null;
    // In a message a value must be plainly what its key suggests, and a dialect may have words of its own.
    const checked = { ...own, test: this.settings.inMessage ? this.fitTest(at) : undefined };
    switch (claim.slot) {
      case 'time':
        return isWritten && !(isInferred && isAmount(pair.text)) && this.cutTime(cut, value, own);
      case 'level': {
        const isUsual = /^\w{2,15}$/.test(pair.text) && levelOf(pair.text) && !this.plan.dialect?.levels;
        return isUsual ? put({ role: 'level', required: true, ...checked }) : keep();
      }
      case 'duration': {
        if (isMissing) return keep();
        const [, amount, word] = /^([\d.]+) ?(\D*)$/.exec(pair.text) ?? [];
        const unit = word === '' ? claim.unit : word && word === word.toLowerCase() && unitNamed(word);
        if (!unit || !isWritten) return false;
        if (word === '') return put({ role: 'duration', unit, required: true, ...own });
        if (isInferred || (!slot && !cut.uncut(from, to, AMOUNT))) return false;
        cut.value(from, from + amount.length, run(AMOUNT, { role: 'duration', unit }));
        return true;
      }
      case 'target':
      case 'path': {
        // Whether a key for the query gets that field depends on the path having no query of its own.
        const isBare =
          claim.slot === 'path' && this.plan.meanings.some((meaning) => meaning?.slot === 'query');
        if (isMissing || pair.text[0] === '/') return put({ role: isBare ? 'path' : 'target', ...own });
        if (
          isBare ||
          isInferred ||
          !isWritten ||
          !(slot ?? cut.uncut(from, to, URL_CHARS)) ||
          !cutTarget(cut, from, to, URL_CHARS)
        )
          return false;
        cut.give(from, to, { field: name, isImplied: true });
        return true;
      }
      case 'client':
        return put({
          role: pair.text.includes(',') ? 'clients' : 'client',
          ...checked,
          ...(isColumn && { column: name }),
        });
      case 'status':
        return put({ role: 'status', required: !isMissing, ...checked });
      default:
        if (ROLES.test(claim.slot)) return put({ role: claim.slot as Role, ...checked });
        return pair.kind !== 'number' && put({ field: claim.slot, column: own.column, required: isColumn });
    }
  }

  private cutTime(cut: Cutter, { pair: { text }, from, to, slot }: PlacedValue, own: Purpose): boolean {
    // Outside quotes, the kernel's own spellings could take a separator for a part of the time.
    const role = epochMillis(text)
      ? 'epoch'
      : slot?.scan === 'quoted' && SERVER_TIMES.find(([, spelling]) => spelling.test(text))?.[0];
    const time = role ? { scan: 'bare' as const, role } : stampSlot('value', text, anyTime, this.environment);
    if (time) cut.replace(from, to, { ...time, column: own.column, decode: own.decode });
    return time !== null;
  }

  /** A key that lost its field to a better one stays a column, whatever its value. One that did not fit may not. */
  private staysAColumn(at: number): boolean {
    const { meanings, unsettled } = this.plan;
    const meaning: Meaning | null = meanings[at];
    if (!meaning) return !unsettled.includes(at);
    const filled = new Set<Field>();
    for (const [other, { slot }] of this.claims) {
      // A weak name may have had its turn only after all the others.
      const { rank = Infinity, weak = true } = meanings[this.pairs.indexOf(other)] ?? {};
      if (weak || rank > meaning.rank) continue;
      filled.add(slot);
      if (slot === 'target' || slot === 'path' || slot === 'request')
        filled.add('path').add('target').add('request');
      if (slot === 'target' || slot === 'request') filled.add('query');
      if (slot === 'request') filled.add('method').add('protocol');
    }
    const isVouchedFor = this.slots.some((slot) => /^(?:method|request|status)$/.test(slot));
    return filled.has(meaning.slot) || (meaning.weak && !isVouchedFor);
  }

  private outlineOf(entry: Entry | null, claims: Claims): string {
    return outlineOf(entry) + [...claims].map(([{ key }, { slot }]) => `${key} ${slot}`).sort();
  }

  /** Takes the values with which the record reads as it does. */
  private fitTest(at: number): Test {
    const { pairs, settings, environment } = this;
    const passes = (text: string): boolean => {
      const claims: Claims = new Map();
      const entry = entryOf(
        pairs.map((pair, index) => (index === at ? { ...pair, text } : pair)),
        settings,
        environment,
        claims,
      );
      if (entry && this.entry) entry.level &&= this.entry.level;
      return this.outlineOf(entry, claims) === this.outline;
    };
    return { name: `${pairs[at].key} ${pairs[at].kind} in ${this.kind}`, passes, anyDigits: true };
  }

  /** Whether digits make a time depends on which they are. */
  private misfitTest(at: number): Test {
    const test = this.fitTest(at);
    // With other digits, it could be a spreadsheet's amount or date, or a status with its reason.
    const isNumeric = /^(?:bytes|duration|time|status)$/.test(this.plan.meanings[at]?.slot ?? '');
    const couldBeTime = (text: string): boolean =>
      this.entry?.time === null && (SIGNS.time.test(text) || /\d{8}/.test(text));
    return {
      ...test,
      passes: (text) =>
        !couldBeTime(text) &&
        !/^\d+[.,' ][\d.,' ]*$|^\d{3}\D/.test(isNumeric ? text : '') &&
        test.passes(text),
    };
  }
}

const columnOf = ({ key, kind }: Pair): Purpose => ({
  field: extraName(key),
  decode: kind === 'untyped' ? 'decimal' : kind === 'number' ? 'number' : undefined,
});
