import { Plus } from 'lucide-react';
import { useRef } from 'react';
import type { ReactElement } from 'react';
import { useShallow } from 'zustand/react/shallow';
import { FieldPicker } from '../../controls/picker';
import { awaitsFacets, offeredFields, shownFacets } from '../../state/default-fields';
import { useLog, useOpenLog } from '../../state/use-log';
import { Bookmarks } from './bookmarks';
import { Facet } from './facet';

export function Facets(): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const facets = useLog(useShallow(shownFacets));
  const isBusy = useLog(awaitsFacets);
  const list = useRef<HTMLDivElement>(null);
  const offered = offeredFields(fields);

  /** A facet that is there already moves to the top too, where it can be seen. */
  function show(field: string): void {
    log.arrange({ facets: [field, ...facets.filter((other) => other !== field)] });
    list.current?.scrollTo(0, 0);
  }

  return (
    <aside className="facets" aria-label="Facets">
      <div ref={list} className="facet-list" aria-busy={isBusy}>
        <Bookmarks />
        {facets.map((field) => (
          <Facet
            key={field}
            field={field}
            onRemove={() => log.arrange({ facets: facets.filter((other) => other !== field) })}
          />
        ))}
      </div>
      <FieldPicker
        label="Find a field"
        fields={offered.filter((field) => field !== 'time' && field !== 'line')}
        chosen={facets}
        onPick={show}
        trigger={
          <button className="text-button link">
            <Plus />
            Add a field
          </button>
        }
      />
    </aside>
  );
}
