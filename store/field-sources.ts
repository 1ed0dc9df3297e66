import { AGENT_FIELDS } from '../core/fields/fields';
import { PATTERN } from '../core/fields/pattern';

const INDEXED = new Set([
  'time',
  'duration',
  'bytes',
  'line',
  'path',
  'route',
  'client',
  'method',
  'status',
  'level',
  'error',
  'parse',
  'file',
]);

export const isAgentField = (field: string, logFields: readonly string[]): boolean =>
  AGENT_FIELDS.includes(field) && !logFields.includes(field);

/** The field whose column must be built before this field has one; null if there is no need. */
export function fieldToBuild(field: string, logFields: readonly string[]): string | null {
  if (field === PATTERN) return field;
  const base = isAgentField(field, logFields) ? 'agent' : field;
  return INDEXED.has(base) || !logFields.includes(base) ? null : base;
}

/** Whether rows come in time order. The files that follow one another under one name, by rotation, do not need that. */
export const isMerged = (files: readonly { source: { name: string } }[]): boolean =>
  files.some(({ source }) => source.name !== files[0].source.name);
