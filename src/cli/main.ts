// The command `problo`: the REPL on a terminal, and otherwise a batch run.
import { CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { Session } from '../session/session.js';
import { runBatch } from './batch.js';
import { parseFlags } from './flags.js';
import { Printer } from './printer.js';

const args = process.argv.slice(2);
const printer = new Printer(args.includes('--json'));

async function main(): Promise<void> {
  const { version } = manifest;
  const flags = parseFlags(args, version);
  const session = new Session(flags);
  const { stdin, stdout, env } = process;
  if (flags.goal || flags.json || !stdin.isTTY || !stdout.isTTY || env.TERM === 'dumb') {
    return runBatch(session, flags, printer);
  }
  // Under these, Ink draws only its last frame, or looks for developer tools.
  for (const name of ['CI', 'CONTINUOUS_INTEGRATION', 'DEV']) delete env[name];
  const { runRepl } = await import('../ui/terminal.js');
  printer.status = await runRepl(session, { version, files: flags.files, all: flags.all });
}

async function fail(error: unknown): Promise<void> {
  const { message } = error instanceof Error ? error : new Error(String(error));
  if (!(error instanceof CommanderError))
    await printer.print({ kind: 'error', message: `internal error: ${message}` });
  else if (error.exitCode === 0) return;
  else if (args.includes('--json'))
    await printer.print({ kind: 'error', message: message.replace(/^error: /, '') });
  else printer.status = 2;
}

// A closed pipe ends the run quietly.
process.stdout.on('error', ({ code, message }: NodeJS.ErrnoException) => {
  if (code === 'EPIPE' || code === 'EIO') process.exit(printer.status);
  process.stderr.write(`error: cannot write the output: ${message}\n`);
  process.exit(2);
});
process.stderr.on('error', () => {});

await main().catch(fail);
if (process.stdout.isTTY) printer.endLine();
// Standard input may still be open, so the process is ended, once its output is out.
process.stdout.write('', () => process.stderr.write('', () => process.exit(printer.status)));
