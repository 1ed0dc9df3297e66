import { printable } from '../core/text/printable';
import { writeTo } from '../engine/export/destination';

/** Messages can quote file names and log text, so they are made safe too. */
export function warn(message: string): void {
  process.stderr.write(`sluice: ${printable(message, '\n')}\n`);
}

export const print = (text: string): Promise<void> => writeTo('-', (write) => write(`${text}\n`));

/** Whether the stream is a terminal that understands escape sequences. */
export const isTerminal = (stream: NodeJS.WriteStream): boolean =>
  stream.isTTY && process.env.TERM !== 'dumb';

const STYLES = { bold: 1, dim: 2, red: 31, yellow: 33, blue: 34 };
export type Style = keyof typeof STYLES;

/** For standard output. */
export function styled(style: Style | undefined, text: string): string {
  const isWanted = style && text && isTerminal(process.stdout) && !process.env.NO_COLOR;
  return isWanted ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text;
}

/** For text whose cells are already printable, so that its colours pass. */
export function printStyled(text: string): Promise<void> {
  if (!process.stdout.isTTY) return print(text);
  return new Promise((done) => process.stdout.write(`${text}\n`, () => done()));
}

const EIGHTHS = ['', '▏', '▎', '▍', '▌', '▋', '▊', '▉'];

/** Any share above zero draws at least an eighth of a cell. */
export function bar(share: number, width: number): string {
  const eighths = share > 0 ? Math.max(1, Math.round(Math.min(share, 1) * width * 8)) : 0;
  return '█'.repeat(eighths >> 3) + EIGHTHS[eighths & 7];
}
