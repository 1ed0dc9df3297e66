import { useEffect, useMemo, useState } from 'react';
import { fieldType } from '../../../core/fields/fields';
import { allOf } from '../../../core/filter/tree';
import type { Filter } from '../../../core/filter/tree';
import { offeredFields } from '../../state/default-fields';
import { usePreference } from '../../state/stored';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';
import { readFilter } from '../../text/clauses';
import { formatCount } from '../../text/quantities';
import {
  fixedSuggestions,
  listedField,
  completionSiteAt,
  narrowingText,
  valueSuggestions,
} from './completion';
import type { Suggestion } from './completion';

const MAX_SUGGESTED = 12;
const TYPING_PAUSE = 400;

/** An expensive query waits for a pause in the typing. */
function useIsPaused(text: string): boolean {
  const isCheap = useOpenLog().can('cheapQueries');
  const [paused, setPaused] = useState(text);
  useEffect(() => {
    if (isCheap) return;
    const timer = setTimeout(() => setPaused(text), TYPING_PAUSE);
    return () => clearTimeout(timer);
  }, [isCheap, text]);
  return isCheap || paused === text;
}

function containing(field: string, typed: string): Filter | null {
  if (!typed || !['text', 'any'].includes(fieldType(field))) return null;
  return { kind: 'field', field, tests: [{ is: 'glob', glob: `*${typed}*` }] };
}

/** Before anything is typed, the user's saved and recent filters; after that, fields and their values. */
export function useSuggestions(text: string, caret: number, typing: boolean, open: boolean): Suggestion[] {
  const fields = useLog((state) => state.fields);
  const aliases = useLog((state) => state.aliases);
  const zone = useLog((state) => state.zone);
  const span = useLog((state) => state.span);
  const saved = usePreference('savedFilters');
  const history = usePreference('filterHistory');
  const offered = useMemo(() => offeredFields(fields), [fields]);

  const site = open ? completionSiteAt(text, caret, fields, aliases) : null;
  const field = useIsPaused(text) && typing ? listedField(site) : null;
  const earlier =
    field && site ? readFilter(narrowingText(text, site), { fields, aliases, zone, span }).filter : null;
  const filter = field && site ? allOf(earlier, containing(field, site.typed)) : null;
  const { value: found } = useAnswer(
    'completion',
    'group',
    field ? { filter, by: [field], zone, measures: ['count'], limit: 60, skipMissing: true } : null,
  );
  if (!site) return [];

  const whole = (filter: string, title: string, hint: string): Suggestion => ({
    title,
    hint,
    text: filter,
    caret: filter.length,
    whole: true,
  });
  const remembered = [
    ...saved.map(({ name, filter }) => whole(filter, name, filter)),
    ...history
      .filter((filter) => filter !== text.trim())
      .slice(0, 6)
      .map((filter) => whole(filter, filter, 'recent')),
  ];
  const fixed = fixedSuggestions(text, site, offered);
  if (!text.trim() || !typing)
    return [...remembered, ...fixed].slice(0, Math.max(MAX_SUGGESTED, remembered.length));
  if (!site.typed && !site.field) return [];
  const values = found?.groups.map(({ key, count }) => ({ value: key[0], hint: formatCount(count) })) ?? [];
  return [...fixed, ...valueSuggestions(text, site, values)].slice(0, MAX_SUGGESTED);
}
