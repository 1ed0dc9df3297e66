// Log text only ever appears inside code spans and fences that it cannot close.
import { printable } from './printable';

export interface Finding {
  /** The title and the figures are Markdown: log text in them must go through `code`. */
  title: string;
  figures: string[];
  log: string;
  filter: string;
  lines: string[];
}

const LONGEST_ENTRY = 1200;

const ticksFor = (text: string, least: number): string =>
  '`'.repeat((text.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length + 1), least));

export function code(text: string): string {
  const ticks = ticksFor(text, 1);
  const padding = /^[` ]|[` ]$|^$/.test(text) ? ' ' : '';
  return ticks + padding + printable(text) + padding + ticks;
}

export function findingMarkdown({ title, figures, log, filter, lines }: Finding): string {
  const cut = (line: string): string =>
    line.length > LONGEST_ENTRY ? `${line.slice(0, LONGEST_ENTRY)}…` : line;
  const text = printable(lines.map(cut).join('\n'), '\n\t');
  const fence = ticksFor(text, 3);
  const facts = [...figures, `Log: ${code(log)}`, ...(filter ? [`Filter: ${code(filter)}`] : [])];
  const blocks = [`### ${title}`, facts.map((fact) => `- ${fact}`).join('\n')];
  if (text) blocks.push(`${fence}text\n${text}\n${fence}`);
  return `${blocks.join('\n\n')}\n`;
}
