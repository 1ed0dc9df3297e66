// The twin in SQL of formats/text/record.ts: each field is filled by the best-named value that fits it.
import { AMOUNT, PART_NANOS } from '../../../formats/text/durations';
import type { Meaning, Slot } from '../../../formats/text/key-names';
import { LETTERS } from '../../../formats/text/levels';
import { SEVERITIES } from '../../../formats/text/syslog-header';
import { NANOS } from '../../../formats/values';
import { javaRegex } from '../../java-regex';
import { literal } from '../../sql-text';
import type { EntryField, SqlEntry } from '../dialect';
import { allOf, anyOf, groupsOf, isWholly, matches } from '../sheet';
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
  /** Whether a level from 0 to 7 is one of syslog's. */
  isSeverity: Sql;
}

/** What a value would give, were it its turn. */
interface Offer {
  fits: Sql;
  fields: Partial<Record<EntryField, Sql>>;
  /** It may fit in a way that only Sluice's reader knows. */
  isOdd?: Sql;
  /** It stays a column too. */
  saysMore?: Sql;
  /** The other slots that it fills, and when. */
  fills?: Partial<Record<Slot, Sql>>;
}

export const isAmount = (text: Sql): Sql => matches(text, javaRegex(AMOUNT.source, AMOUNT.flags));

const mapOf = (pairs: [string, string | number][]): Sql =>
  `map(${pairs.flat().map((item) => (typeof item === 'string' ? literal(item) : `${item}D`))})`;

function durationOffer({ sheet }: SqlEntry, { text, nanos }: Named): Offer {
  const isBare = sheet.let(isAmount(text));
  const units = Object.entries(PART_NANOS);
  const spelt = raw`(\d+(?:\.\d+)?) ?(${units.map(([unit]) => unit).join('|')})`;
  const [amount, unit] = groupsOf(sheet, sheet.let(`IF(${isBare}, NULL, ${text})`), spelt, 2);
  const [size, scale] = [
    `IF(${isBare}, ${text}, ${amount})`,
    `IF(${isBare}, ${nanos}, ${mapOf(units)}[${unit}])`,
  ].map((sql) => sheet.let(sql));
  const fits = anyOf(V.isMissing(text), `${scale} IS NOT NULL`);
  return {
    fits,
    fields: { duration: V.toMillis(size, scale) },
    isOdd: anyOf(`(NOT ${fits} AND ${matches(text, raw`\A\d`)})`, V.isTooLong(size, scale)),
  };
}

function offerOf(entry: SqlEntry, named: Named, isHttp: Sql): Offer {
  const { sheet } = entry;
  const { key, text, meaning } = named;
  const missing = V.isMissing(text);
  switch (meaning.slot) {
    case 'time': {
      const time = anyTimeOf(sheet, text, entry.clock);
      return {
        fits: `${time} IS NOT NULL`,
        fields: { time },
        isOdd: `(${time} IS NULL AND ${matches(text, raw`\d`)})`,
      };
    }
    case 'level': {
      const severity = `IF(${named.isSeverity}, ${mapOf(SEVERITIES.map((level, at) => [`${at}`, level]))}[${text}], NULL)`;
      const level = sheet.let(
        `coalesce(${V.levelOf(text)}, ${mapOf(Object.entries(LETTERS))}[${text}], ${severity})`,
      );
      return { fits: anyOf(missing, `${level} IS NOT NULL`), fields: { level } };
    }
    case 'target':
    case 'path': {
      const fields = V.targetOf(sheet, text);
      return {
        fits: key === 'path' ? 'true' : anyOf(missing, matches(text, raw`\A(?:[/*]|[A-Za-z]++://)`)),
        fields,
        saysMore: `(NOT startswith(${text}, '/') AND contains(${text}, '://'))`,
        fills: { path: 'true', query: meaning.slot === 'target' ? 'true' : `${fields.query} IS NOT NULL` },
      };
    }
    case 'request': {
      const { fits, isOdd, method, target, protocol } = V.requestOf(sheet, text);
      const fills = { method: 'true', path: 'true', query: 'true', protocol: 'true' };
      return { fits, isOdd, fields: { method, protocol, ...V.targetOf(sheet, target) }, fills };
    }
    case 'status': {
      const fits = `IF(${isHttp}, ${isWholly(text, raw`\d{1,4}(?:\.0)?`)}, ${isWholly(text, raw`\d{3}(?:\.0)?`)})`;
      return { fits: anyOf(missing, fits), fields: { status: `bigint(${V.present(text)})` } };
    }
    case 'bytes': {
      const fits = anyOf(missing, isWholly(text, raw`\d{1,15}(?:\.0+)?`));
      return { fits, fields: { bytes: `bigint(${V.present(text)})` } };
    }
    case 'duration':
      return durationOffer(entry, named);
    case 'client':
      return {
        fits: `NOT ${named.isNumber}`,
        fields: { client: V.clientOf(sheet, text) },
        saysMore: `contains(${text}, ',')`,
      };
    default:
      return { fits: 'true', fields: { [meaning.slot]: V.present(text) } };
  }
}

/** Gives, for each value, whether a field now says it in full. `anyStatus` lets a status have other than 3 digits. */
export function fillRecord(entry: SqlEntry, values: Named[], anyStatus: Sql): Map<Named, Sql> {
  const { sheet } = entry;
  const fillers = new Map<Slot, Sql[]>();
  const filled = (slot: Slot): Sql => anyOf(...(fillers.get(slot) ?? []));
  const used = new Map<Named, Sql>();
  for (const named of [...values].sort((a, b) => a.meaning.rank - b.meaning.rank)) {
    const { slot, weak } = named.meaning;
    const rival = slot === 'target' || slot === 'request' ? 'path' : slot;
    const hasTurn = allOf(
      `${named.text} IS NOT NULL`,
      `NOT ${filled(rival)}`,
      weak ? anyOf(filled('method'), filled('status')) : 'true',
    );
    const offer = offerOf(entry, named, anyOf(anyStatus, filled('method')));
    const taken = sheet.let(`coalesce(${allOf(hasTurn, offer.fits)}, false)`);
    if (offer.isOdd) entry.doubt(allOf(hasTurn, offer.isOdd));
    for (const [field, value] of Object.entries(offer.fields))
      entry.set({ [field]: `IF(${taken}, ${value}, NULL)` });
    for (const [other, when] of Object.entries({ [slot]: 'true', ...offer.fills }) as [Slot, Sql][])
      fillers.set(other, [...(fillers.get(other) ?? []), allOf(taken, when)]);
    used.set(named, offer.saysMore ? allOf(taken, `NOT ${offer.saysMore}`) : taken);
  }
  return used;
}

export const nanosOf = (unit: keyof typeof NANOS): Sql => `${NANOS[unit]}L`;
