import { ChevronDown, ChevronUp, Regex, X } from 'lucide-react';
import { useEffect } from 'react';
import type { KeyboardEvent, ReactElement } from 'react';
import { CommandButton } from '../../actions/command-controls';
import { closeFind, countAgain, searchFor, stepFind, subjectOf } from '../../actions/find';
import { IconButton } from '../../controls/buttons';
import { FIND_INPUT_ID } from '../../controls/focus';
import { mistakeIn } from '../../state/find-state';
import type { LogState } from '../../state/open-log';
import { useLog, useOpenLog } from '../../state/use-log';
import { countOf, formatCount } from '../../text/quantities';

export const useFound = (): LogState['found'] =>
  useLog((state) => (state.found?.subject === subjectOf(state) ? state.found : null));

export function FindBar({ query }: { query: string }): ReactElement {
  const log = useOpenLog();
  const search = useLog((state) => state.search);
  const cursor = useLog((state) => state.cursor);
  const revision = useLog((state) => state.revision);
  const isFiltered = useLog(({ parsed }) => parsed.filter !== null);
  const found = useFound();
  const problem = mistakeIn(search) ?? found?.problem;
  const waitsForEnter = !log.can('cheapQueries');

  useEffect(() => void (waitsForEnter || countAgain(log)), [log, waitsForEnter, query, revision]);

  function tally(): string {
    if (!search.text) return '';
    if (found?.count === undefined) return waitsForEnter ? 'Enter searches' : 'Searching…';
    if (!found.nearest) return isFiltered ? 'No matches under this filter' : 'No matches';
    if (found.nearest.position !== cursor) return countOf(found.count, 'match', 'matches');
    return `${formatCount(found.nearest.ordinal)} of ${formatCount(found.count)}`;
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.key === 'Enter' && !event.nativeEvent.isComposing)
      stepFind(log, event.shiftKey ? 'previous' : 'next');
  }

  return (
    <div
      className="find-bar"
      role="search"
      aria-label="In the lines"
      onKeyDown={({ key }) => key === 'Escape' && closeFind(log)}
    >
      <input
        id={FIND_INPUT_ID}
        type="search"
        aria-label="Find"
        placeholder="Find in these lines"
        spellCheck={false}
        aria-invalid={Boolean(problem)}
        value={search.text}
        onChange={({ target }) => searchFor(log, { text: target.value })}
        onKeyDown={onKeyDown}
      />
      <IconButton
        icon={Regex}
        label="Regular expression"
        aria-pressed={search.isRegex}
        onClick={() => searchFor(log, { isRegex: !search.isRegex })}
      />
      <CommandButton command="findPrevious" icon={ChevronUp} />
      <CommandButton command="findNext" icon={ChevronDown} />
      <span
        className={problem ? 'clip bad' : 'clip quiet'}
        role="status"
        title={problem}
        aria-busy={Boolean(search.text) && !found && !problem && !waitsForEnter}
      >
        {problem ?? tally()}
      </span>
      <IconButton icon={X} label="Close Find" onClick={() => closeFind(log)} />
    </div>
  );
}
