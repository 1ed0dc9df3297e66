// Cuts the JSON object that stands in a message, whose values are read as pairs and not as tokens.
import type { Environment } from '../format';
import { pairsInMessage } from '../learn/message-pairs';
import { HAS_METHOD } from '../learn/signs';
import { scanJson } from '../text/json-scanner';
import { IN_MESSAGE } from '../text/record';
import { Cutter, withSteps } from './cutter';
import type { Reading } from './reading';
import type { Wanted } from './locate-values';
import { jsonValues, RecordCutter } from './record-cuts';

/** Gives the fields that are still to be found outside the object; null if it cannot be cut. */
export function cutObjectInMessage(
  cut: Cutter,
  reading: Reading,
  environment: Environment,
): readonly Wanted[] | null {
  const { text, wanted, entry } = reading;
  const [open, close] = [text.indexOf('{"'), text.lastIndexOf('}') + 1];
  if (open < 0) return wanted;
  const object = close > open ? scanJson(text.slice(open, close)) : null;
  // The tokens of a request, or a level that is still sought, could lie in any of its values.
  if (!object || object.repaired || HAS_METHOD.test(text) || reading.hasStatusPlace) return null;
  if (typeof reading.level === 'number' && reading.level > open) return null;

  const inner = new Cutter(text.slice(open, close));
  const pairs = [...object.pairs, ...pairsInMessage(text).slice(object.pairs.length)];
  const record = new RecordCutter(pairs, IN_MESSAGE, environment);
  const values = jsonValues(object.pairs);
  const template = values?.every((value) => record.cutValue(inner, value)) ? inner.finish() : null;
  if (!template) return null;
  const without =
    reading.level === 'sought' ? (['more', 'time', 'level'] as const) : (['more', 'time'] as const);
  const given = new Set(record.slots.flatMap((slot) => (slot === 'target' ? 'path' : slot)));
  cut.splice(
    open,
    close,
    withSteps(template, (step) => ({
      ...step,
      // The entry keeps its own time, level and message, and a value that is null makes no column.
      ...(step.role === 'level' && entry.found?.includes('level') !== true && { role: undefined }),
      ...(step.field === 'message' && { field: undefined }),
      ...(step.role && /time|epoch|stamp/.test(step.role) && { outer: true }),
      ...(/^(?:quoted|list)$/.test(step.scan) && {
        without: [...without],
        required: true,
        noBackslash: true,
      }),
      isFound: true,
    })),
  );
  return wanted.filter((field) => !given.has(field));
}
