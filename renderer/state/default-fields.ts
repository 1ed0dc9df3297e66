// What the window shows of a log until the user chooses otherwise.
import type { LogStatus } from '../../core/api/engine';
import type { View } from '../../core/api/stored-state';
import { derivableFrom, fieldsFrom, STANDARD_FIELDS } from '../../core/fields/fields';
import { standardFirst } from '../../core/fields/names';

/** Each is picked once, so that nothing moves as more is read. */
export interface Picks {
  pickedColumns: string[];
  pickedFacets: string[];
  /** True until the first survey of the fields has come, or it is clear that none will. */
  awaitsSurvey: boolean;
}

interface Shown extends Picks {
  view: View;
  fields: string[];
  status: LogStatus | null;
}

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
export const SOURCE =
  /(?:^|[._-])(?:logger|program|app|service|component|module|unit|identifier|source|name)$/i;
const SERVER = /^(?:s-computername|backend|upstream_addr|server)$/i;

export const isWebLog = (fields: string[]): boolean => fields.includes('path') && fields.includes('status');

const WIDE = 8;

/** A log with so many fields of its own that their names cannot tell which matter. An access log's are known. */
export const isWideLog = (fields: string[]): boolean =>
  ownFields(fields).length >= WIDE && (!isWebLog(fields) || fields.includes('message'));

/** Without the message. */
export function standardColumns(fields: string[]): string[] {
  const present = (...names: string[]): string[] => names.filter((name) => fields.includes(name));
  if (!isWebLog(fields)) return present('time', 'level', 'status', 'method', 'path', 'duration', 'client');
  return fields.includes('level') && fields.includes('message')
    ? present('time', 'level', 'status', 'path', 'duration')
    : present('time', 'status', 'method', 'path', 'duration', 'bytes', 'client');
}

function defaultColumns(fields: string[], picked: string[]): string[] {
  const leading = standardColumns(fields);
  if (isWebLog(fields)) return leading.includes('level') ? [...leading, ...picked, 'message'] : leading;
  if (!fields.includes('message'))
    return [...leading, ...(picked.length > 0 ? picked : ownFields(fields).slice(0, 6))];
  const source = ownFields(fields).find((field) => SOURCE.test(field)) ?? [];
  return [leading.length > 0 ? leading : 'line', picked.length > 0 ? picked : source, 'message'].flat();
}

export const shownColumns = ({ view, fields, pickedColumns }: Shown): string[] =>
  view.columns ?? defaultColumns(fields, pickedColumns);

/** By their names alone. */
export function defaultFacets(fields: string[], severalFiles: boolean): string[] {
  const offered = offeredFields(fields);

  const own = ownFields(fields).filter((field) => (isWebLog(fields) ? SERVER : SOURCE).test(field));
  const host = !isWebLog(fields) && fields.includes('host') ? ['host'] : [];
  const wanted = ['status', 'level', 'route', ...own.slice(0, 2), ...host, 'method', 'client'];
  const facets = [...wanted.filter((name) => offered.includes(name)), ...(severalFiles ? ['file'] : [])];
  return facets.length > 0 ? facets : ownFields(fields).slice(0, 3);
}

/** Whether more facets are about to be picked. They will go below the others. */
export const awaitsFacets = ({ view, fields, awaitsSurvey }: Shown): boolean =>
  !view.facets && awaitsSurvey && isWideLog(fields);

export function shownFacets(state: Shown): string[] {
  const { view, fields, status, pickedFacets } = state;
  const named = defaultFacets(fields, (status?.files.length ?? 0) > 1);
  const picked = [...named.filter((field) => STANDARD_FIELDS.has(field)), ...pickedFacets];
  const offered = offeredFields(fields);
  return (view.facets ?? (pickedFacets.length > 0 || awaitsFacets(state) ? picked : named)).filter((field) =>
    offered.includes(field),
  );
}
