// A format file with a `base`: the log is read as usual, and the file then corrects what its keys mean.
import { declaredField, STANDARD_FIELDS } from '../../core/fields/fields';
import type { Value } from '../../core/fields/fields';
import { meaningOf } from '../../core/fields/key-names';
import { timeReader } from '../../core/time/strftime';
import { extraName } from '../entry';
import type { Entry } from '../entry';
import type { Environment, Reader } from '../format';
import { setStamp } from '../values';
import type { BaseDefinition } from './definition';
import { entryOfNamed, errorRule, fieldOf } from './named-values';

type Fields = Map<string, string | null>;

const REQUEST_FIELDS = ['method', 'path', 'query', 'protocol'];

function fieldsIn({ fields = {}, levels }: BaseDefinition): Fields {
  const map: Fields = new Map(Object.entries(fields));
  if (levels && !map.has('level') && !Object.values(fields).includes('level')) map.set('level', 'level');
  return map;
}

/** What the base's reader is given. A key that only `correctedReader` can read rightly must stay a column. */
export function baseEnvironment(definition: BaseDefinition, environment: Environment): Environment {
  const isLeft = (key: string, field: string | null): boolean =>
    (field === 'time' && definition.timeFormat !== undefined) ||
    (field === 'level' && definition.levels !== undefined) ||
    // Otherwise nothing would tell whether the base had moved the value already.
    (STANDARD_FIELDS.has(key) && key !== field);
  const keys = [...fieldsIn(definition)].map(([key, field]) => [key, isLeft(key, field) ? null : field]);
  return {
    ...environment,
    durationUnit: environment.durationUnit ?? definition.durationUnit ?? null,
    dateOrder: environment.dateOrder ?? definition.dateOrder,
    keys: Object.fromEntries(keys),
  };
}

/** Takes a column out of an entry, or else the field of that name. Null if there is neither. */
function take(entry: Entry, key: string, field: string | null): Value {
  const column = extraName(key);
  if (entry.extra.has(column)) {
    const value = entry.extra.get(column) ?? null;
    if (field !== null) entry.extra.delete(column);
    return field === null ? null : value;
  }
  const isMovable = declaredField(key)?.source === 'log' && (key !== field || key === 'level');
  const value = isMovable ? fieldOf(entry, key) : null;
  if (value !== null) Object.assign(entry, { [key]: null });
  return value;
}

/** `base` must have been made with `baseEnvironment`, which is also the `environment` to give here. */
export function correctedReader(base: Reader, definition: BaseDefinition, environment: Environment): Reader {
  const fields = fieldsIn(definition);
  if (fields.size === 0 && !definition.error) return base;
  const levels = new Map(Object.entries(definition.levels ?? {}));
  const readTime = definition.timeFormat === undefined ? null : timeReader(definition.timeFormat);
  const judge = errorRule(definition.error);
  const unkeyed = { ...environment, keys: undefined };

  const give = (entry: Entry, key: string, field: string, value: Value): void => {
    const text = (field === 'level' && levels.get(String(value))) || String(value);
    const read = entryOfNamed([{ key: field, text, kind: 'text' }], 'ms', unkeyed);
    const stamp = field === 'time' && readTime ? readTime(text, environment) : undefined;
    const fits = stamp === undefined ? !read.repaired && !read.extra.has('request') : setStamp(read, stamp);
    if (!fits) {
      entry.keep(key, value);
      return entry.repair(`a value that cannot be read as the ${field}`);
    }
    for (const name of field === 'request' ? REQUEST_FIELDS : [field]) {
      const [old, given] = [fieldOf(entry, name), read[name as keyof Entry]];
      Object.assign(entry, { [name]: given });
      if (old !== null && old !== fieldOf(entry, name)) entry.keep(name, old);
    }
    if (field === 'time') entry.offset = read.offset;
    entry.query = read.query ?? entry.query;
    for (const { key, example } of stamp ? [] : (read.notes ?? [])) entry.note(key, example);
  };

  const correct = (entry: Entry): Entry => {
    // All are taken before any is given, so that two fields can change places.
    const taken = new Map([...fields].map(([key, field]) => [key, take(entry, key, field)]));
    for (const [key, value] of taken) {
      const field = fields.get(key);
      if (value !== null && field) give(entry, key, field, value);
      else if (value !== null) entry.keep(key, value);
    }
    // A level that the base could not read has stayed a column, under whatever name the log has for it.
    if (entry.level === null && levels.size > 0)
      for (const [column, value] of entry.extra)
        if (meaningOf(column)?.slot === 'level') entry.level ??= levels.get(String(value)) ?? null;
    judge(entry, (name) => (taken.get(name) ?? fieldOf(entry, fields.get(name) ?? name))?.toString());
    return entry;
  };

  // No template: the kernel would read lines as the base does.
  return {
    directive: base.directive?.bind(base),
    heading: base.heading?.bind(base),
    titles: base.titles,
    continues: base.continues?.bind(base),
    get context() {
      return base.context;
    },
    set context(context) {
      base.context = context;
    },
    parse(text) {
      const entry = base.parse(text);
      return entry && correct(entry);
    },
  };
}
