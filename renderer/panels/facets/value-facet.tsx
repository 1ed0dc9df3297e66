import { useState } from 'react';
import type { ReactElement } from 'react';
import { STATUS_NAMES } from '../../../core/fields/statuses';
import { hasTerm, navigate, toggleTerm } from '../../actions/navigation';
import { useAnswer } from '../../state/use-answer';
import { useLog, useOpenLog } from '../../state/use-log';
import { valueTerms } from '../../text/clauses';
import { formatCount } from '../../text/quantities';
import { formatValue, toneOf } from '../../text/values';
import { FacetFrame } from './facet-frame';
import type { FacetProps } from './facet-frame';
import { FacetRow } from './facet-row';

const SHORT_LIST = 6;
const LONG_LIST = 25;

/** The commonest values of a field. */
export function ValueFacet({ field, tools }: FacetProps): ReactElement {
  const log = useOpenLog();
  const zone = useLog((state) => state.zone);
  const [limit, setLimit] = useState(SHORT_LIST);
  const answer = useAnswer(
    `facet ${field}`,
    'group',
    { by: [field], zone, measures: ['count'], limit, skipMissing: true },
    ['limit', 'zone'],
  );
  const { groups, total = 0 } = answer.value ?? {};

  function tabulate(): void {
    const { of } = log.state.view.clients;
    navigate(log, { tab: 'clients', clients: { by: field, of, sort: 'count', reverse: false, limit: 0 } });
  }

  const more = total > SHORT_LIST && (
    <>
      <button className="text-button" onClick={() => setLimit(limit === SHORT_LIST ? LONG_LIST : SHORT_LIST)}>
        {limit === SHORT_LIST ? 'more' : 'fewer'}
      </button>
      <button className="text-button" title="Show every value in a table" onClick={tabulate}>
        all {formatCount(total)}
      </button>
    </>
  );

  const rows = groups?.map(({ key: [value], count }, at) => {
    const text = formatValue(field, value, zone);
    const term = (exclude: boolean): string => valueTerms(field, value, zone, exclude);
    return (
      <FacetRow
        key={`${typeof value} ${value}`}
        text={text}
        name={field === 'status' ? STATUS_NAMES[text] : undefined}
        tone={toneOf(field, value)}
        count={count}
        most={groups[0].count}
        isFirst={at === 0}
        isKept={hasTerm(log.state, term(false))}
        onChoose={(exclude) => toggleTerm(log, term(exclude))}
      />
    );
  });

  return (
    <FacetFrame field={field} tools={tools} ownTools={more} answer={answer} rows={rows} nothing="No values" />
  );
}
