import type { ReactElement, ReactNode } from 'react';
import type { Answer } from '../../state/use-answer';
import { fieldTitle } from '../../text/values';

export interface FacetProps {
  field: string;
  /** The buttons that every facet has. */
  tools: ReactNode;
}

export function FacetFrame({
  field,
  tools,
  answer: { value, failure, isBehind },
  children,
}: FacetProps & { answer: Answer<unknown>; children: ReactNode }): ReactElement {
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
      </div>
      {children}
    </section>
  );
}
