import { CommanderError } from 'commander';
import { toFailure } from '../core/api/errors';
import type { ErrorCode } from '../core/api/errors';
import { runProgram } from './program';
import { warn } from './terminal';

const EXIT_STATUS: Record<ErrorCode, number> = { cancelled: 0, input: 1, output: 1, internal: 1, usage: 2 };

export function runCommand(root: string, args: string[]): void {
  // A closed pipe is met, and handled, where the writing is done.
  process.stdout.on('error', () => {});
  process.stderr.on('error', () => {});

  runProgram(root, args).catch((error: unknown) => {
    if (error instanceof CommanderError) return void (process.exitCode = error.exitCode && EXIT_STATUS.usage);
    const { code, message } = toFailure(error);
    if (code !== 'cancelled') warn(message);
    process.exitCode ||= EXIT_STATUS[code];
  });
}
