import { ListFilter, Star, X } from 'lucide-react';
import { useId, useLayoutEffect, useRef, useState } from 'react';
import type { KeyboardEvent, ReactElement } from 'react';
import { CommandButton } from '../../actions/command-controls';
import { navigate } from '../../actions/navigation';
import { FILTER_INPUT_ID, focusResults } from '../../controls/focus';
import { setPreference, usePreference } from '../../state/stored';
import { useLog, useOpenLog } from '../../state/use-log';
import { readFilter } from '../../text/clauses';
import { Chips } from './chips';
import type { Suggestion } from './completion';
import { useSuggestions } from './use-suggestions';

const MAX_REMEMBERED = 50;

const EXAMPLES = { status: 'status:5xx', duration: 'duration>1s', path: 'path:/api/*', level: 'level>=warn' };

function placeholderFor(fields: string[]): string {
  const examples = Object.entries(EXAMPLES).flatMap(([field, example]) =>
    fields.includes(field) ? example : [],
  );
  return examples.length > 0 ? `Search, or filter like ${examples.slice(0, 2).join(' ')}` : 'Search';
}

interface Draft {
  /** The filter in force when the editing began. When that changes, the draft is discarded. */
  of: string;
  text: string;
  caret: number;
  /** `refused`: the user tried to apply it, and it has a mistake. */
  stage: 'opened' | 'typing' | 'refused';
}

/** Shows the filter as chips, and as text while it has the focus. */
export function FilterBar({ disabled }: { disabled: boolean }): ReactElement {
  const log = useOpenLog();
  const applied = useLog(({ view }) => view.filter);
  const fields = useLog((state) => state.fields);
  const aliases = useLog((state) => state.aliases);
  const zone = useLog((state) => state.zone);
  const span = useLog((state) => state.span);
  const isSaved = usePreference('savedFilters').some(({ filter }) => filter === applied);
  const [edited, setDraft] = useState<Draft | null>(null);
  const [focused, setFocused] = useState(false);
  const [active, setActive] = useState(-1);
  const input = useRef<HTMLInputElement>(null);
  const mirror = useRef<HTMLDivElement>(null);
  const listId = useId();

  const draft = edited?.of === applied ? edited : null;
  const { text = applied, caret = 0, stage } = draft ?? {};
  const context = { fields, aliases, zone, span, unable: log.state.status?.unable };
  const found = disabled ? null : readFilter(text, context).mistake;
  // The term at the caret is unfinished rather than wrong.
  const mistake =
    stage === 'typing' && found && caret >= found.span.from && caret <= found.span.to ? null : found;
  const suggestions = useSuggestions(text, caret, stage === 'typing', focused && !!draft && !mistake);
  const showsText = focused || mistake !== null || disabled;

  useLayoutEffect(() => {
    const box = input.current;
    if (box && focused && stage && box.selectionStart === box.selectionEnd)
      box.setSelectionRange(caret, caret);
    if (box && mirror.current) mirror.current.scrollLeft = box.scrollLeft;
  }, [focused, stage, caret, text]);

  function edit(change: Omit<Draft, 'of'>): void {
    setDraft({ of: applied, ...change });
    setActive(-1);
  }

  function apply(typed: string): boolean {
    if (readFilter(typed, context).mistake) {
      edit({ text: typed, caret, stage: 'refused' });
      return false;
    }
    const filter = typed.trim();
    setDraft(null);
    if (filter === applied) return true;
    navigate(log, { filter });
    if (filter)
      setPreference('filterHistory', (old) => [...new Set([filter, ...old])].slice(0, MAX_REMEMBERED));
    return true;
  }

  function accept(suggestion: Suggestion): void {
    if (suggestion.whole) apply(suggestion.text);
    else edit({ text: suggestion.text, caret: suggestion.caret, stage: 'typing' });
  }

  function onKeyDown(event: KeyboardEvent): void {
    const { key } = event;
    const chosen = suggestions[active] ?? (key === 'Tab' && stage === 'typing' ? suggestions[0] : undefined);
    if (event.nativeEvent.isComposing) return;
    if (key === 'ArrowDown' || key === 'ArrowUp') {
      const places = suggestions.length + 1;
      if (draft) setActive(((active + 1 + (key === 'ArrowDown' ? 1 : -1) + places) % places) - 1);
      else edit({ text, caret: text.length, stage: 'opened' });
    } else if (chosen && chosen.text !== text && (key === 'Enter' || (key === 'Tab' && !event.shiftKey))) {
      accept(chosen);
    } else if (key === 'Enter') apply(text);
    else if (key === 'Escape') leave();
    else return;
    event.preventDefault();
  }

  const leaving = useRef(false);
  function leave(): void {
    leaving.current = true;
    input.current?.blur();
    focusResults();
    leaving.current = false;
    setDraft(null);
  }

  function onFocus(): void {
    setFocused(true);
    const spaced = applied && `${applied} `;
    if (!draft) edit({ text: spaced, caret: spaced.length, stage: 'opened' });
  }

  function onBlur(): void {
    // Switching to another program leaves the draft as it is.
    if (document.activeElement === input.current) return;
    setFocused(false);
    if (!leaving.current) apply(text);
  }

  return (
    <div className="filter-bar" role="search" data-invalid={mistake !== null}>
      <ListFilter className="quiet" />
      <div className="filter-field" data-chips={!showsText && applied !== ''}>
        {mistake && (
          <div ref={mirror} className="filter-mirror" aria-hidden>
            {text.slice(0, mistake.span.from)}
            <mark>{text.slice(mistake.span.from, mistake.span.to)}</mark>
            {text.slice(mistake.span.to)}
          </div>
        )}
        <input
          ref={input}
          id={FILTER_INPUT_ID}
          role="combobox"
          aria-label="Filter"
          aria-expanded={suggestions.length > 0}
          aria-controls={suggestions.length > 0 ? listId : undefined}
          aria-activedescendant={suggestions[active] && `${listId}-${active}`}
          aria-invalid={mistake !== null}
          autoComplete="off"
          spellCheck={false}
          placeholder={placeholderFor(fields)}
          disabled={disabled}
          value={text}
          onChange={({ target }) =>
            edit({ text: target.value, caret: target.selectionStart ?? 0, stage: 'typing' })
          }
          onSelect={({ currentTarget: { selectionStart } }) =>
            setDraft((old) => (old?.stage === 'typing' ? { ...old, caret: selectionStart ?? 0 } : old))
          }
          onScroll={({ currentTarget }) => mirror.current?.scrollTo(currentTarget.scrollLeft, 0)}
          onKeyDown={onKeyDown}
          onFocus={onFocus}
          onBlur={onBlur}
        />
        {!showsText && <Chips />}
      </div>
      {applied && !disabled && (
        <>
          <CommandButton command="saveFilter" icon={Star} data-filled={isSaved} />
          <CommandButton command="clearFilter" icon={X} />
        </>
      )}
      {mistake && stage && (
        <p className="popup filter-popup bad" role="alert">
          {mistake.reason}
        </p>
      )}
      {suggestions.length > 0 && (
        <ul
          id={listId}
          className="popup filter-popup"
          role="listbox"
          aria-label="Suggestions"
          onMouseDown={(event) => event.preventDefault()}
        >
          {suggestions.map((suggestion, at) => (
            <li
              key={at}
              id={`${listId}-${at}`}
              className="item"
              role="option"
              aria-selected={at === active}
              onClick={() => accept(suggestion)}
            >
              <span className="clip">{suggestion.title}</span>
              <span className="hint clip">{suggestion.hint}</span>
            </li>
          ))}
        </ul>
      )}
    </div>
  );
}
