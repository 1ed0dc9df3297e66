import { List, Ruler, X } from 'lucide-react';
import { useState } from 'react';
import type { ReactElement } from 'react';
import { IconButton } from '../../controls/buttons';
import { mayBeNumeric, suitsRanges } from '../../state/numeric-fields';
import { useLog } from '../../state/use-log';
import { fieldTitle } from '../../text/values';
import { RangeFacet } from './range-facet';
import { ValueFacet } from './value-facet';

/** An amount is shown in ranges, and any other field by its values. The user may turn a numeric one the other way. */
export function Facet({ field, onRemove }: { field: string; onRemove(): void }): ReactElement {
  const canRange = useLog((state) => !state.status?.unable.anyNumber && mayBeNumeric(state, field));
  const isSuited = useLog((state) => suitsRanges(state, field));
  const [chosen, choose] = useState<boolean | null>(null);
  const inRanges = canRange && (chosen ?? isSuited);
  const title = fieldTitle(field);
  const Kind = inRanges ? RangeFacet : ValueFacet;
  const tools = (
    <>
      <IconButton icon={X} label={`Remove the ${title} facet`} onClick={onRemove} />
      {canRange && (
        <IconButton
          icon={inRanges ? List : Ruler}
          label={inRanges ? `List the values of ${title}` : `Show ${title} in ranges`}
          onClick={() => choose(!inRanges)}
        />
      )}
    </>
  );
  return <Kind field={field} tools={tools} />;
}
