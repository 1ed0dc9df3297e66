// The template of a row of CSV.
import type { Environment } from '../format';
import type { Slot, Step, Template } from '../template';
import { allSteps } from '../templates/cutter';
import type { PlacedValue } from '../templates/record-cuts';
import { recordTemplate } from '../templates/record-template';
import type { CsvHeader } from './csv-header';
import type { Pair } from './pairs';
import type { RecordSettings } from './record-plan';

/** Where each cell's text stands. Spaces in front of it are fixed text. */
function placeCells(
  line: string,
  pairs: readonly Pair[],
  cells: readonly string[],
  separator: string,
): PlacedValue[] {
  const slot: Slot = { scan: 'cell', separator, trimmed: 'both' };
  let at = 0;
  return pairs.map((pair, index) => {
    const cell = cells[index];
    const withQuotes = /^ ?"/.test(line.slice(at, at + 2));
    const from = withQuotes
      ? line.indexOf('"', at) + 1
      : at + cell.length - cell.replace(/^ (?!")/, '').length;
    const to = withQuotes ? from + cell.replaceAll('"', '""').length : at + cell.length;
    at = to + (withQuotes ? 2 : 1);
    return { pair, from, to, slot, withQuotes };
  });
}

export function csvTemplate(
  line: string,
  cells: readonly string[],
  pairs: readonly Pair[],
  settings: CsvHeader & RecordSettings,
  environment: Environment,
): Template | null {
  if (cells.length !== settings.columns.length || pairs.length !== cells.length) return null;
  const template = recordTemplate(
    { line, pairs, values: placeCells(line, pairs, cells, settings.delimiter) },
    settings,
    environment,
  );
  if (!template || settings.title.includes(line)) return null;
  // Something must tell a row from a header, or from a row of empty cells.
  const isTelling = allSteps(template).some(
    ({ role = '', required }) =>
      /^(?:stamp|epoch)$/.test(role) || (required && /^(?:status|duration)$/.test(role)),
  );
  if (isTelling) return template;
  const numbered: Step = { before: '', scan: 'not', chars: String.raw`\D` };
  return /^\d/.test(line) ? { ...template, steps: [numbered, ...template.steps] } : null;
}
