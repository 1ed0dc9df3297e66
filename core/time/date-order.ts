/** The order of the parts in a date such as `03/04/05`. */
export const DATE_ORDERS = ['dmy', 'mdy', 'ymd'] as const;
export type DateOrder = (typeof DATE_ORDERS)[number];

export interface DateGuess {
  order: DateOrder;
  /** A date that could be read in another order as well, if the file leaves that open. */
  doubt: string | null;
  /** A date that cannot be read in this order. */
  misfit: string | null;
}

export const ORDER_NAMES: Record<DateOrder, string> = {
  dmy: 'day, month, year',
  mdy: 'month, day, year',
  ymd: 'year, month, day',
};

/** The pieces of a date such as `03/04/05` or `03/04` in some order; null if it cannot have that order. */
export function datePieces(date: string, order: DateOrder): { Y?: string; m: string; d: string } | null {
  const [first, second, third] = date.split(/\D/);
  if (order === 'ymd' && (third?.length !== 2 || first.length < 2)) return null;
  const [Y, m, d] =
    order === 'ymd'
      ? [first, second, third]
      : order === 'dmy'
        ? [third, second, first]
        : [third, first, second];
  return +m >= 1 && +m <= 12 && +d >= 1 && +d <= 31 ? { Y, m, d } : null;
}

function dayNumber(date: string, order: DateOrder): number {
  const pieces = datePieces(date, order);
  return pieces ? (+(pieces.Y ?? 0) * 12 + +pieces.m) * 31 + +pieces.d : NaN;
}

/** What is usual for a spelling, most likely first. Spark and Hadoop write `26/03/01`, and Android `03-01`. */
function customaryOrders(date: string): DateOrder[] {
  if (date.split(/\D/).length === 2) return date.includes('.') ? ['dmy', 'mdy'] : ['mdy', 'dmy'];
  if (date.includes('.')) return ['dmy', 'mdy', 'ymd'];
  if (!/\d{4}$/.test(date)) return ['ymd', 'mdy', 'dmy'];
  return date.includes('/') ? ['mdy', 'dmy'] : ['dmy', 'mdy'];
}

/** Settles the order of a file's distinct dates, given as they come. `given` is the user's word on it. */
export function learnDateOrder(dates: readonly string[], given?: DateOrder): DateGuess {
  const readings = (given ? [given] : customaryOrders(dates[0])).map((order) => {
    const days = dates.map((date) => dayNumber(date, order)).filter((day) => !Number.isNaN(day));
    const span = days.reduce((sum, day, at) => sum + Math.abs(day - (days[at - 1] ?? day)), 0);
    return { order, days, span };
  });
  // A log's dates are neighbours: 03/01, 03/02, 03/03 are three days, not three months.
  readings.sort((a, b) => b.days.length - a.days.length || a.span - b.span);
  const [best, ...others] = readings;
  const isSettled = others.every(
    ({ days, span }) =>
      days.length < best.days.length ||
      (dates.length > 2 && span > 5 * best.span) ||
      days.every((day, at) => day === best.days[at]),
  );
  // Without a year, a dash is logcat's, which always has the month first.
  const isKnown = best.order === 'mdy' && /^\d\d-\d\d$/.test(dates[0]);
  const misfit = dates.find((date) => !datePieces(date, best.order)) ?? null;
  return { order: best.order, doubt: isSettled || isKnown ? null : dates[0], misfit };
}
