// What the window shows of a log until the user chooses otherwise.
import { derivableFrom, fieldsFrom, STANDARD_FIELDS } from '../../core/fields/fields';
import { standardFirst } from '../../core/fields/names';
import type { LogState } from './open-log';

export function offeredFields(fields: string[]): string[] {
  return [
    ...new Set([
      ...standardFirst(fields).filter((field) => STANDARD_FIELDS.has(field)),
      ...derivableFrom(fields),
      ...fields,
      ...fieldsFrom('row'),
    ]),
  ];
}

const ownFields = (fields: string[]): string[] => fields.filter((field) => !STANDARD_FIELDS.has(field));

/** Own fields that tend to say which part of a system wrote the entry. */
const SOURCE = /(?:^|[._-])(?:logger|program|app|service|component|module|unit|identifier|source|name)$/i;
const SERVER = /^(?:s-computername|backend|upstream_addr|server)$/i;

export const isWebLog = (fields: string[]): boolean => fields.includes('path') && fields.includes('status');

function defaultColumns(fields: string[]): string[] {
  const present = (...names: string[]): string[] => names.filter((name) => fields.includes(name));
  if (isWebLog(fields)) {
    return fields.includes('level') && fields.includes('message')
      ? present('time', 'level', 'status', 'path', 'duration', 'message')
      : present('time', 'status', 'method', 'path', 'duration', 'bytes', 'client');
  }
  const leading = present('time', 'level', 'status', 'method', 'path', 'duration', 'client');
  if (!fields.includes('message')) return [...leading, ...ownFields(fields).slice(0, 6)];
  const source = ownFields(fields).find((field) => SOURCE.test(field));
  return [...(leading.length > 0 ? leading : ['line']), ...(source ? [source] : []), 'message'];
}

export const shownColumns = ({ view, fields }: LogState): string[] => view.columns ?? defaultColumns(fields);

export function defaultFacets(fields: string[], severalFiles: boolean): string[] {
  const offered = offeredFields(fields);

  const own = ownFields(fields).filter((field) => (isWebLog(fields) ? SERVER : SOURCE).test(field));
  const host = !isWebLog(fields) && fields.includes('host') ? ['host'] : [];
  const wanted = ['status', 'level', 'route', ...own.slice(0, 2), ...host, 'method', 'client'];
  const facets = [...wanted.filter((name) => offered.includes(name)), ...(severalFiles ? ['file'] : [])];
  return facets.length > 0 ? facets : ownFields(fields).slice(0, 3);
}
