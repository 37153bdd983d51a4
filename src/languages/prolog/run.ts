// Runs Prolog's machine for a session: passes its output on, and serves what it asks for.
import type { PrologMachine, Request } from '../../prolog/machine.js';
import { Stop, type Context, type Results } from '../../query/context.js';
import type { Result } from '../../results/results.js';
import { diagnostic } from '../../syntax/diagnostic.js';

/** Serves the requests that concern files. */
export type Load = (request: Request & { kind: 'consult' | 'initialization' }) => Results;

export function printed({ io }: PrologMachine): Result[] {
  const text = io.takeOutput();
  return text === '' ? [] : [{ kind: 'output', text }];
}

/** Whether there is another answer. It throws `Uncaught` for an exception. */
export async function* nextAnswer(
  context: Context,
  m: PrologMachine,
  load: Load,
): Results<boolean> {
  for (;;) {
    let status;
    try {
      status = await context.drive(m.solve());
    } finally {
      yield* printed(m);
    }
    if (status === 'answer' || status === 'failure') return status === 'answer';
    if (status === 'waiting') yield* serve(context, m, load);
    await context.breathe();
  }
}

export async function* serve(context: Context, m: PrologMachine, load: Load): Results {
  const { host, state } = context;
  const request = m.request!;
  switch (request.kind) {
    case 'line':
      return m.io.feed(await context.wait(async () => (await host.line?.()) ?? null));
    case 'halt':
      throw new Stop('halt', request.status);
    case 'mode':
      state.mode = request.mode;
      return;
    case 'time':
      return yield { kind: 'time', text: request.text };
    case 'warning':
      return yield diagnostic('warning', request.text);
    case 'consult':
    case 'initialization':
      return yield* load(request);
  }
}
