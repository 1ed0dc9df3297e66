/** The order of the parts in a date such as `03/04/05`. */
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface DateGuess {
  order: DateOrder;
  /** A date that could be read in another order as well, if the sample left that open. */
  doubt: string | null;
}

const NUMERIC_DATE = /(?<![\d/.-])(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?=[T_:,@ -]{1,3}\d\d?[:.]\d\d)/;

const ORDER_NAMES: Record<DateOrder, string> = {
  dmy: 'day, month, year',
  mdy: 'month, day, year',
  ymd: 'year, month, day',
};

function dayNumber(part: RegExpExecArray, order: DateOrder): number {
  const [first, second, third] = [+part[1], +part[3], +part[4]];
  if (order === 'ymd' && (part[4].length > 2 || part[1].length < 2)) return NaN;
  const [year, month, day] = {
    dmy: [third, second, first],
    mdy: [third, first, second],
    ymd: [first, second, third],
  }[order];
  return month >= 1 && month <= 12 && day >= 1 && day <= 31 ? (year * 12 + month) * 31 + day : NaN;
}

/** What is usual for a spelling, most likely first. Spark and Hadoop write `26/03/01`. */
function customaryOrders(part: RegExpExecArray): DateOrder[] {
  if (part[2] === '.') return ['dmy', 'mdy', 'ymd'];
  if (part[4].length === 2) return ['ymd', 'mdy', 'dmy'];
  return part[2] === '/' ? ['mdy', 'dmy'] : ['dmy', 'mdy'];
}

/** Settles the order of day and month from the first date near the start of each text. */
export function learnDateOrder(texts: readonly string[]): DateGuess {
  const dates = new Map<string, RegExpExecArray>();
  for (const text of texts) {
    const part = NUMERIC_DATE.exec(text.slice(0, 48));
    if (part) dates.set(part[0], part);
  }
  const parts = [...dates.values()];
  if (parts.length === 0) return { order: 'mdy', doubt: null };
  const readings = customaryOrders(parts[0]).map((order) => {
    const days = parts.map((part) => dayNumber(part, order)).filter((day) => !Number.isNaN(day));
    const span = days.reduce((sum, day, at) => sum + Math.abs(day - (days[at - 1] ?? day)), 0);
    return { order, days, span };
  });
  // A log's dates are neighbours: 03/01, 03/02, 03/03 are three days, not three months.
  readings.sort((a, b) => b.days.length - a.days.length || a.span - b.span);
  const [best, ...others] = readings;
  const settled = others.every(
    ({ days, span }) =>
      days.length < best.days.length ||
      (parts.length > 2 && span > 5 * best.span) ||
      days.every((day, at) => day === best.days[at]),
  );
  return { order: best.order, doubt: settled ? null : parts[0][0] };
}

export function dateWarnings({ order, doubt }: DateGuess): string[] {
  if (doubt === null) return [];
  return [
    `Dates such as ${doubt} are ambiguous, and are read as ${ORDER_NAMES[order]}. ` +
      'If that is wrong, give a format file with a "timeFormat".',
  ];
}
