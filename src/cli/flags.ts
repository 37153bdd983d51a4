// The command line's flags.
import { Command, InvalidArgumentError, Option } from 'commander';
import { encodingNamed } from '../formats/decode.js';
import { LANGUAGE_NAMES } from '../program/dialect.js';
import type { SessionOptions } from '../session/session.js';

export interface Flags {
  readonly files: readonly string[];
  readonly goal?: readonly string[];
  readonly all?: boolean;
  readonly trace?: boolean;
  readonly json?: boolean;
  readonly strategy?: 'guided' | 'naive';
  readonly timeout?: number;
  readonly memory?: number;
  readonly threads?: number;
  readonly seed?: number;
  readonly encoding?: string;
  readonly language?: SessionOptions['language'];
}

function positive(text: string): number {
  if (Number(text) > 0) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

function threads(text: string): number {
  if (/^[1-9]\d*$/.test(text) && Number(text) <= 256) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 1 to 256.');
}

function seed(text: string): number {
  if (/^\d+$/.test(text) && Number.isSafeInteger(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a whole number from 0 to 2^53 - 1.');
}

function encoding(name: string): string {
  if (encodingNamed(name)) return name;
  throw new InvalidArgumentError('It must be an encoding, such as utf-8, gbk or windows-1251.');
}

const EXAMPLES = `
With no -g, problo starts the REPL, or reads queries from a pipe.
Exit status: 0 if all succeeded, 1 if a query failed, 2 on an error.

Examples:
  problo sprinkler
  problo sprinkler -g 'rain | wet=true'
  problo alarm.bif -g 'marginals(BP=LOW)' --json`;

/** Throws commander's error after --help, --version or a bad flag, which it has printed. */
export function parseFlags(args: readonly string[], version: string): Flags {
  const command = new Command('problo')
    .description('A REPL and debugger for probLO, in which every probability is a proof.')
    .argument('[file...]', 'programs or networks to consult, or the name of a bundled program')
    .option(
      '-g, --goal <query>',
      'run a query and exit; may be repeated',
      (query: string, earlier: string[] = []) => [...earlier, query],
    )
    .option('--all', 'give every answer, not only the first')
    .option('--trace', 'print every step')
    .option('--json', 'print JSON Lines')
    .addOption(
      new Option('--strategy <name>', 'how to search (default: guided)').choices([
        'guided',
        'naive',
      ]),
    )
    .addOption(new Option('--language <name>', 'how to read the programs').choices(LANGUAGE_NAMES))
    .option('--timeout <seconds>', 'stop any query that takes longer', positive)
    .option('--memory <MB>', 'memory for inference (default: 2048)', positive)
    .option('--threads <count>', 'threads for heavy inference (default: one per core)', threads)
    .option('--seed <number>', 'make all that is random repeatable', seed)
    .option('--encoding <name>', 'the encoding of the files, such as gbk', encoding)
    .version(version)
    .addHelpText('after', EXAMPLES)
    .configureOutput({ outputError: (text, write) => args.includes('--json') || write(text) })
    .exitOverride()
    .parse(args, { from: 'user' });
  return { ...command.opts<Omit<Flags, 'files'>>(), files: command.args };
}
