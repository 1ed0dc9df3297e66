import type { DateOrder } from '../time/date-order';

const PIECES: Record<string, string> = { d: 'day', m: 'month', y: 'year' };

/** `day, month, year` */
export const orderTitle = (order: DateOrder): string => [...order].map((letter) => PIECES[letter]).join(', ');
