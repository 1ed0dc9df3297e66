import type { ReactElement, ReactNode } from 'react';
import type { Answer } from '../../state/use-answer';
import { fieldTitle } from '../../text/values';
import { FacetRows } from './facet-row';

export interface FacetProps {
  field: string;
  /** The buttons that every facet has. */
  tools: ReactNode;
}

interface Props extends FacetProps {
  /** The buttons of this kind of facet. */
  ownTools: ReactNode;
  answer: Answer<unknown>;
  /** Absent while the answer is awaited. */
  rows: ReactNode[] | undefined;
  /** Said if there are no rows. */
  nothing: string;
  children?: ReactNode;
}

export function FacetFrame({ field, tools, ownTools, answer, rows, nothing, children }: Props): ReactElement {
  const { value, failure, isBehind } = answer;
  const title = fieldTitle(field);
  return (
    <section
      className="facet"
      data-facet={field}
      aria-label={title}
      aria-busy={isBehind || (!value && !failure)}
    >
      <div className="facet-head">
        <h2 className="clip" title={title}>
          {title}
        </h2>
        {tools}
        {ownTools}
      </div>
      <FacetRows rows={rows} failure={failure} nothing={nothing} />
      {children}
    </section>
  );
}
