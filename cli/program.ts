import { existsSync } from 'node:fs';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { distance } from 'fastest-levenshtein';
import { SluiceError } from '../core/api/errors';
import { EXPORT_FORMS, MEASURES } from '../core/api/queries';
import { nearestName } from '../core/fields/names';
import { parseQuantity } from '../core/filter/quantities';
import { printable } from '../core/text/printable';
import { DATE_ORDERS } from '../core/time/date-order';
import { DURATION_UNITS } from '../core/time/durations';
import { version } from '../package.json';
import { readingMethod } from './reading-method';
import { EXAMPLES } from './examples';
import { exportRows } from './export';
import { withLog } from './opened-log';
import type { OpenedLog } from './opened-log';
import { report } from './report';
import { checkSparkOptions } from './spark';
import { sql, SQL_FORMS } from './sql';
import { top } from './top';

function wholeNumber(least: number, most = Infinity): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) < least)
      throw new InvalidArgumentError(`It must be a whole number, ${least} or more.`);
    if (Number(text) > most) throw new InvalidArgumentError(`It must be ${most} or less.`);
    return Number(text);
  };
}

const LEAST_MEMORY = 1e6;

function memorySize(text: string): number {
  const bytes = parseQuantity(text, 'bytes') ?? 0;
  if (bytes < LEAST_MEMORY)
    throw new InvalidArgumentError('It must be a size such as 500mb or 2gb, and at least 1mb.');
  return bytes;
}

const list = (text: string): string[] => text.split(',').map((name) => name.trim());

const saveTableOption = (): Option =>
  new Option('--save-table <name>', 'with --spark: save the rows as a new table on the cluster').conflicts([
    'as',
    'output',
  ]);

/** Commander quotes a wrong argument, which may be an address. */
const withoutToken = (text: string): string => text.replace(/(token=)[^;\s']+/gi, '$1***');

function withCommonOptions(command: Command): Command {
  return command
    .option('--filter <text>', 'only matching rows')
    .option('--format <name>', 'override detection: a built-in name or a format file')
    .option('--log-format <text>', 'an Apache LogFormat or nginx log_format string')
    .option('--parser <module>', 'a JavaScript module that exports a line parser')
    .addOption(
      new Option('--duration-unit <unit>', 'the unit of durations in the log').choices(DURATION_UNITS),
    )
    .addOption(new Option('--date-order <order>', 'how to read a date such as 03/04/05').choices(DATE_ORDERS))
    .option('--encoding <name>', 'the text encoding, such as utf-16le or windows-1251')
    .option('--log-tz <zone>', 'the zone of timestamps that name none (default: UTC)')
    .option('--tz <zone>', 'the display zone (default: the offset of the first entry)')
    .option('--spark <address>', 'run on the Spark cluster at sc://HOST:PORT, which reads the paths')
    .option('--strict', 'exit with status 1 if a file was skipped, damaged or cut short')
    .option('--memory <size>', 'what a log may hold in memory, such as 500mb', memorySize)
    .option('--no-cache', 'neither read nor write the index on disk')
    .option('--no-mmap', 'use positional reads')
    .option('--workers <count>', 'worker threads (default: one a core)', wholeNumber(1));
}

/** Any word could be a path, so one is taken for a typo only if it is near a command and names no file. */
function refuseMistypedCommand(program: Command, word = ''): void {
  const nearest = nearestName(word, [...program.commands.map((command) => command.name()), 'help']);
  const edits = distance(word.toLowerCase(), nearest);
  const isNear = edits <= 1 || (edits === 2 && word.length >= nearest.length - 1);
  if (word !== nearest && isNear && /^[a-z]+$/i.test(word) && !existsSync(word))
    throw new SluiceError(
      'usage',
      `There is no command or file "${word}". Did you mean "sluice ${nearest}"?`,
    );
}

function createProgram(root: string): Command {
  const program: Command = withCommonOptions(new Command('sluice'))
    .description('View and query web and application logs. With no command, opens the window.')
    .usage('[command] [path...] [options]')
    .option('-V, --version', 'show the version, and how files are read')
    .on('option:version', () => {
      process.stdout.write(`${version}\n${readingMethod(root)}\n`);
      throw new CommanderError(0, 'commander.version', version);
    })
    .helpOption('-h, --help', 'show this help')
    .helpCommand('help [command]', "show a command's options and examples")
    .configureHelp({ showGlobalOptions: true, subcommandTerm: (command) => command.name() })
    .configureOutput({
      outputError: (text, write) => write(printable(withoutToken(text).replace(/^error:/, 'sluice:'), '\n')),
    })
    .showHelpAfterError('Add --help for options and examples.')
    .exitOverride()
    .hook('preAction', (_, called) => checkSparkOptions(called.name(), called.args, called.optsWithGlobals()))
    .argument('[path...]', 'files, folders, globs, or - for standard input')
    .action(async (paths, options) => {
      refuseMistypedCommand(program, paths[0]);
      await (await import('./window')).openWindow(root, paths, options);
    });

  const command = <Options>(
    name: string,
    description: string,
    run: (log: OpenedLog, options: Options) => Promise<void>,
  ): Command =>
    program
      .command(name)
      .description(description)
      .argument('<path...>', 'files, folders, globs, or - for standard input')
      .action((paths, _, self: Command) =>
        withLog(root, paths, self.optsWithGlobals(), (log) => run(log, self.opts() as Options)),
      );

  command('report', 'totals, percentiles, the slowest paths and the busiest clients', report).option(
    '--json',
    'print JSON',
  );
  command('top', 'group entries by any fields', top)
    .requiredOption('--by <fields>', 'fields, or minute, hour or day, with commas between', list)
    .option('--of <field>', 'the numeric field for avg, the percentiles and max (default: duration)')
    .addOption(
      new Option('--sort <key>', 'the order of the groups').choices([...MEASURES, 'key']).default('count'),
    )
    .option('--limit <count>', 'how many groups; 0 means all', wholeNumber(0), 25)
    .option('--json', 'print JSON');
  command('export', 'write the matching rows', exportRows)
    .addOption(
      new Option('--as <form>', 'the form of the output (default: by the name of --output, or csv)').choices(
        EXPORT_FORMS,
      ),
    )
    .option('--columns <fields>', "the fields to write, with commas between (default: the log's)", list)
    .option('--context <count>', 'also so many entries before and after each match', wholeNumber(0))
    .option('--follow', 'go on writing the rows that are added, until Ctrl+C')
    .option('--output <file>', 'write here, and not to standard output; a last .gz compresses')
    .option('--by-day', "with --as parquet: a folder with a part for each day, in Hive's layout")
    .addOption(saveTableOption());
  command('sql', 'run SQL on the tables logs (the matching rows) and all_logs', sql)
    .requiredOption(
      '--query <sql>',
      "DuckDB's SQL, or Spark's with --spark; of several statements, the last gives the result",
    )
    .addOption(new Option('--as <form>', 'the form of the output').choices(SQL_FORMS).default('table'))
    .option('--output <file>', 'write CSV or JSON here, and not to standard output')
    .addOption(saveTableOption());
  command(
    'incidents',
    'when errors, latency or traffic left their baseline, and why',
    async (log, options: object) => (await import('./incidents')).incidents(log, options),
  ).option('--json', 'print JSON');
  command(
    'patterns',
    'fold messages into templates; with --filter is:error, list the distinct errors',
    async (log, options: object) => (await import('./patterns')).patterns(log, options),
  )
    .option('--limit <count>', 'how many; 0 means all (default: 50, or all in JSON and CSV)', wholeNumber(0))
    .addOption(new Option('--csv', 'print CSV').conflicts('json'))
    .option('--json', 'print JSON');
  command(
    'inspect',
    'how each file is read, what was assumed, and every doubt',
    async (log, options: object) => (await import('./inspect')).inspect(log, options),
  ).option('--json', 'print JSON');
  program
    .command('cache')
    .description('show or clear the index on disk, which makes large logs reopen at once')
    .option('--clear', 'remove all of it')
    .option('--json', 'print JSON')
    .action(async (options) => (await import('./cache')).cache(options));
  program
    .command('serve')
    .description('the same interface in a browser; prints its URL')
    .argument('[path...]', 'the logs to open, and all that the browser may read')
    .option('--port <number>', 'the port on 127.0.0.1 (default: any free one)', wholeNumber(0, 65_535))
    .action(async (paths, _, self: Command) =>
      (await import('./serve/serve')).serve(root, paths, self.optsWithGlobals()),
    );

  for (const each of [program, ...program.commands]) {
    const examples = EXAMPLES[each.name()];
    if (examples) each.addHelpText('after', `\nExamples:\n  ${examples.join('\n  ')}`);
  }
  return program;
}

export async function runProgram(root: string, args: string[]): Promise<void> {
  const program = createProgram(root);
  // Before parsing, which would blame the options of the command that was meant.
  refuseMistypedCommand(program, args[0]);
  await program.parseAsync(args, { from: 'user' });
}
