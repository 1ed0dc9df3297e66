import { Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import { FieldPicker } from '../../controls/picker';
import { offeredFields, defaultFacets } from '../../state/default-fields';
import { useLog, useOpenLog } from '../../state/use-log';
import { Bookmarks } from './bookmarks';
import { Facet } from './facet';

export function Facets(): ReactElement {
  const log = useOpenLog();
  const fields = useLog((state) => state.fields);
  const severalFiles = useLog(({ status }) => (status?.files.length ?? 0) > 1);
  const offered = offeredFields(fields);
  const chosen = useLog(({ view }) => view.facets) ?? defaultFacets(fields, severalFiles);
  const facets = chosen.filter((field) => offered.includes(field));

  return (
    <aside className="facets" aria-label="Facets">
      <div className="facet-list">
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
        fields={offered.filter((field) => !facets.includes(field) && field !== 'time' && field !== 'line')}
        onPick={(field) => log.arrange({ facets: [field, ...facets] })}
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
