// The SQL version of workers/query/text-needles.ts.
import { fieldsFrom, fieldType } from '../../core/fields/fields';
import { foldCase } from '../../core/filter/letter-case';
import { RAW } from '../../core/filter/tree';
import { escapeSignsFor } from '../../formats/escaped-text';
import { unescapeAll } from '../parse/values';
import type { ParsedTable } from '../parsed-table';
import { literal, quoted } from '../sql-text';
import { every, some } from './expressions';

const replaced = (text: string, from: string, to: string): string =>
  `replace(${text}, ${literal(from)}, ${literal(to)})`;

/** The twin of `foldCase`. Spark drops a change of case that lies directly inside another, so a `replace` parts them. */
export function folded(text: string): string {
  const capitals = `upper(${replaced(text, 'ẞ', 'ß')})`;
  const small = `lower(${replaced(capitals, 'İ', 'I')})`;
  return replaced(replaced(small, 'ς', 'σ'), 'i\u0307', 'i');
}

/** In the raw text, or in a text that was read from it. */
export function containing({ fields, ownColumns }: ParsedTable, text: string): string {
  const wanted = foldCase(text);
  const holds = (sql: string): string => `contains(${folded(sql)}, ${literal(wanted)})`;
  const standard = fieldsFrom('log').filter((field) => fieldType(field) === 'text' && fields.includes(field));
  const own = [...ownColumns.values()]
    .map(quoted)
    .map((sql) => `IF(startswith(${sql}, 't'), substring(${sql}, 2), NULL)`);
  const nested = unescapeAll(`filter(array(${own.join(', ')}), own -> left(own, 1) IN ('[', '{'))`);
  const texts = [...standard.map(quoted), ...own, ...(own.length > 0 ? [nested] : [])];
  // The texts are searched as one, parted by a character that no match can cross.
  let separator = 1;
  while (wanted.includes(String.fromCharCode(separator))) separator++;
  const all = `concat_ws(${[literal(String.fromCharCode(separator)), ...texts].join(', ')})`;
  const isEscaped = some(escapeSignsFor(wanted).map((sign) => `contains(${RAW}, ${literal(sign)})`));
  return some([holds(RAW), every([isEscaped, holds(all)])]);
}
