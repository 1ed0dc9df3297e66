// A date and a time of day in neighbouring values of a record, which are one value to the kernel.
import { anyTime, isClockAlone } from '../../core/time/spellings';
import { parseOffset } from '../../core/time/zone';
import type { Environment } from '../format';
import type { Slot, Stamp } from '../template';
import { DATE_KEY, ZONE_KEY } from '../text/record';
import type { PlacedValue, RecordCutter } from './record-cuts';
import { stampSlot } from './stamps';

export interface SplitTime {
  from: number;
  to: number;
  slot: Slot;
  /** The values that it stands for. One that names the zone stays fixed text. */
  values: PlacedValue[];
}

export function splitTimeOf(
  line: string,
  values: readonly PlacedValue[],
  record: RecordCutter,
  environment: Environment,
): SplitTime | null {
  const at = values.findIndex(({ pair }) => DATE_KEY.test(pair.key));
  const [date, clock] = at < 0 ? [] : values.slice(at, at + 2);
  if (!clock || record.claims.get(clock.pair)?.slot !== 'time' || anyTime(clock.pair.text, environment))
    return null;
  const zones = values.filter(({ pair }) => ZONE_KEY.test(pair.key));
  const zone = zones.find(({ pair }) => parseOffset(pair.text) !== null)?.pair.text;
  const gap = line.slice(date.to, clock.from);
  const read: Stamp['read'] = (text, by) => {
    const [day, ofDay = ''] = text.split(new RegExp(`${gap.replace(/\W/g, '\\$&')}(.*)`));
    if (anyTime(day, by) ?? anyTime(ofDay, by)) return null;
    return anyTime(`${day} ${ofDay}${zone && isClockAlone(ofDay) ? ` ${zone}` : ''}`, by);
  };
  const slot = stampSlot(`split ${gap} ${zone}`, line.slice(date.from, clock.to), read, environment);
  return slot && { from: date.from, to: clock.to, slot, values: [date, clock, ...zones] };
}
