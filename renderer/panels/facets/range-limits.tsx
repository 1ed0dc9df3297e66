import type { FormEvent, ReactElement } from 'react';
import type { Distribution } from '../../../core/api/queries';
import { fieldType } from '../../../core/fields/fields';
import { parseQuantity } from '../../../core/filter/quantities';
import { limitsOn, setLimits } from '../../actions/ranges';
import type { Side } from '../../actions/ranges';
import { useLog, useOpenLog } from '../../state/use-log';
import { boundTerm, formatMeasure, formatMeasureTick } from '../../text/number-terms';
import { fieldTitle } from '../../text/values';

const SIDES = {
  lower: { label: 'from', comparison: '>=', extreme: 'min' },
  upper: { label: 'to', comparison: '<=', extreme: 'max' },
} as const;

/** Commas may group thousands, as in the facet. Any other comma is refused, since 1,5 could mean 1.5. */
const withoutGrouping = (text: string): string =>
  text.replace(/\s/g, '').replace(/(?<=\d),(?=\d{3}(?!\d))/g, '');

const BOX_CHARACTERS = 7;

/** A number that is cut short would read as another. */
function fitted(field: string, value: number): string {
  const text = formatMeasure(field, value);
  return text.length > BOX_CHARACTERS ? formatMeasureTick(field, value) : text;
}

/** Two boxes for a field's limits. An empty one shows the smallest or largest number that there is. */
export function RangeLimits({
  field,
  stats,
}: {
  field: string;
  stats?: Distribution['stats'];
}): ReactElement {
  const log = useOpenLog();
  const clauses = useLog(({ parsed }) => parsed.clauses);

  /** Nothing for a box that was left as it is, so that its limit keeps its spelling. */
  function termIn(form: HTMLFormElement, side: Side): string | undefined {
    const box = form.elements.namedItem(side) as HTMLInputElement;
    const text = withoutGrouping(box.value);
    if (box.value === box.defaultValue) return undefined;
    if (text === '') return '';
    const value = parseQuantity(text, fieldType(field));
    if (value !== null && Number.isFinite(value)) return boundTerm(field, SIDES[side].comparison, value);
    box.setCustomValidity('Type a number, such as 250 or -1.5.');
    return undefined;
  }

  function onSubmit(event: FormEvent<HTMLFormElement>): void {
    event.preventDefault();
    const form = event.currentTarget;
    const terms = { lower: termIn(form, 'lower'), upper: termIn(form, 'upper') };
    if (form.reportValidity()) setLimits(log, field, terms);
  }

  const box = (side: Side): ReactElement => {
    const limit = String(limitsOn(clauses, field, side)[0]?.value ?? '');
    const label = `${fieldTitle(field)} ${SIDES[side].label}`;
    return (
      <input
        // A box follows the filter without being replaced, which would lose the focus.
        ref={(element) => {
          if (!element || element.dataset.limit === limit) return;
          element.value = element.dataset.limit = limit;
          element.setCustomValidity('');
        }}
        name={side}
        defaultValue={limit}
        aria-label={label}
        title={`${label}. Enter applies it`}
        placeholder={stats ? fitted(field, stats[SIDES[side].extreme]) : ''}
        autoComplete="off"
        onInput={({ currentTarget }) => currentTarget.setCustomValidity('')}
      />
    );
  };

  return (
    <form className="range-limits" onSubmit={onSubmit}>
      {box('lower')}
      to
      {box('upper')}
      <input type="submit" hidden />
    </form>
  );
}
