// The SQL equivalent of formats/text/record.ts: each field is filled by the best-named value that fits it.
import type { Meaning, Slot } from '../../../core/fields/key-names';
import { LETTERS } from '../../../core/fields/levels';
import { AMOUNT, NANOS, UNIT_WORDS } from '../../../core/time/durations';
import { javaRegex } from '../../java-regex';
import { literal } from '../../sql-text';
import type { EntryField, SqlEntry } from '../dialect';
import { allOf, anyOf, groupsOf, matches, matchesWhole } from '../sheet';
import type { Sql } from '../sheet';
import { anyTimeOf } from '../times';
import * as V from '../values';

const raw = String.raw;

/** A value whose name may make it a field. */
export interface Named {
  key: string;
  meaning: Meaning;
  /** Null where the row lacks it, or where it is of a kind that fills no field. */
  text: Sql;
  isNumber: Sql;
  /** The size of the unit, if it is a bare duration. */
  nanos: Sql;
  /** The writer's own words or numbers for levels. */
  levels?: Record<string, string>;
}

/** What a value would contribute, if no better-ranked value had filled its field. */
interface Candidate {
  fits: Sql;
  fields: Partial<Record<EntryField, Sql>>;
  /** SQL cannot tell whether it fits, so Sluice's own reader must decide. */
  needsFallback?: Sql;
  /** It holds more than the field does, so it also stays a column. */
  keepsColumn?: Sql;
  /** The other slots that it fills, and when. */
  fills?: Partial<Record<Slot, Sql>>;
}

export const isAmount = (text: Sql): Sql => matches(text, javaRegex(AMOUNT.source, AMOUNT.flags));

const mapOf = (pairs: [string, string | number][]): Sql =>
  `map(${pairs.flat().map((item) => (typeof item === 'string' ? literal(item) : `${item}D`))})`;

function durationCandidate({ sheet }: SqlEntry, { text, nanos }: Named): Candidate {
  const isBare = sheet.let(isAmount(text));
  const units = [...UNIT_WORDS];
  const withUnit = raw`(\d+(?:\.\d+)?) ?(${units.map(([unit]) => unit).join('|')})`;
  const [amount, unit] = groupsOf(sheet, sheet.let(`IF(${isBare}, NULL, ${text})`), withUnit, 2);
  const [size, scale] = [
    `IF(${isBare}, ${text}, ${amount})`,
    `IF(${isBare}, ${nanos}, ${mapOf(units)}[${unit}])`,
  ].map((sql) => sheet.let(sql));
  const fits = anyOf(V.isMissing(text), `${scale} IS NOT NULL`);
  return {
    fits,
    fields: { duration: V.toMillis(size, scale) },
    needsFallback: anyOf(`(NOT ${fits} AND ${matches(text, raw`\A\d`)})`, V.isTooLong(size, scale)),
  };
}

function candidateOf(entry: SqlEntry, named: Named, isHttp: Sql): Candidate {
  const { sheet } = entry;
  const { key, text, meaning } = named;
  const missing = V.isMissing(text);
  switch (meaning.slot) {
    case 'time': {
      const time = anyTimeOf(sheet, text, entry.clock);
      return {
        fits: `${time} IS NOT NULL`,
        fields: { time },
        needsFallback: `(${time} IS NULL AND ${matches(text, raw`\d`)})`,
      };
    }
    case 'level': {
      const own = named.levels ? `${mapOf(Object.entries(named.levels))}[${text}]` : 'NULL';
      const level = sheet.let(
        `coalesce(${own}, ${V.levelOf(text)}, ${mapOf(Object.entries(LETTERS))}[${text}])`,
      );
      return { fits: anyOf(missing, `${level} IS NOT NULL`), fields: { level } };
    }
    case 'target':
    case 'path': {
      const fields = V.targetOf(sheet, text);
      return {
        fits: key === 'path' ? 'true' : anyOf(missing, matches(text, raw`\A(?:[/*]|[A-Za-z]++://)`)),
        fields,
        keepsColumn: `(NOT startswith(${text}, '/') AND contains(${text}, '://'))`,
        fills: { path: 'true', query: meaning.slot === 'target' ? 'true' : `${fields.query} IS NOT NULL` },
      };
    }
    case 'request': {
      const { fits, needsFallback, method, target, protocol } = V.requestOf(sheet, text);
      const fills = { method: 'true', path: 'true', query: 'true', protocol: 'true' };
      return { fits, needsFallback, fields: { method, protocol, ...V.targetOf(sheet, target) }, fills };
    }
    case 'status': {
      const fits = `IF(${isHttp}, ${matchesWhole(text, raw`\d{1,4}(?:\.0)?`)}, ${matchesWhole(text, raw`\d{3}(?:\.0)?`)})`;
      const needsFallback = matches(text, raw`\A\d{3} [A-Z]`);
      return { fits: anyOf(missing, fits), fields: { status: `bigint(${V.present(text)})` }, needsFallback };
    }
    case 'bytes': {
      const fits = anyOf(missing, matchesWhole(text, raw`\d{1,15}(?:\.0+)?`));
      return { fits, fields: { bytes: `bigint(${V.present(text)})` } };
    }
    case 'duration':
      return durationCandidate(entry, named);
    case 'client':
      return {
        fits: `NOT ${named.isNumber}`,
        fields: { client: V.clientOf(sheet, text) },
        keepsColumn: `contains(${text}, ',')`,
      };
    default:
      return { fits: 'true', fields: { [meaning.slot]: V.present(text) } };
  }
}

/** Gives, for each value, whether a field now holds all of it. `anyStatus` lets a status have other than 3 digits. */
export function fillRecord(entry: SqlEntry, values: Named[], anyStatus: Sql): Map<Named, Sql> {
  const { sheet } = entry;
  const fillers = new Map<Slot, Sql[]>();
  const filled = (slot: Slot): Sql => anyOf(...(fillers.get(slot) ?? []));
  const used = new Map<Named, Sql>();
  for (const named of [...values].sort((a, b) => a.meaning.rank - b.meaning.rank)) {
    const { slot, weak } = named.meaning;
    const competingSlot = slot === 'target' || slot === 'request' ? 'path' : slot;
    const isEligible = allOf(
      `${named.text} IS NOT NULL`,
      `NOT ${filled(competingSlot)}`,
      weak ? anyOf(filled('method'), filled('status')) : 'true',
    );
    const candidate = candidateOf(entry, named, anyOf(anyStatus, filled('method')));
    const taken = sheet.let(`coalesce(${allOf(isEligible, candidate.fits)}, false)`);
    if (candidate.needsFallback) entry.fallBackIf(allOf(isEligible, candidate.needsFallback));
    for (const [field, value] of Object.entries(candidate.fields))
      entry.set({ [field]: `IF(${taken}, ${value}, NULL)` });
    for (const [other, when] of Object.entries({ [slot]: 'true', ...candidate.fills }) as [Slot, Sql][])
      fillers.set(other, [...(fillers.get(other) ?? []), allOf(taken, when)]);
    used.set(named, candidate.keepsColumn ? allOf(taken, `NOT ${candidate.keepsColumn}`) : taken);
  }
  return used;
}

export const nanosOf = (unit: keyof typeof NANOS): Sql => `${NANOS[unit]}L`;
