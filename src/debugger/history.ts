// Every port of a Prolog query, by its number. One that was not kept is reached by running a copy again.
import type { Database } from '../prolog/database.js';
import type { PrologMachine } from '../prolog/machine.js';
import { refuse } from '../syntax/diagnostic.js';
import type { Sentence } from '../syntax/sentences.js';
import type { Task } from '../util/task.js';
import { Run, type Port, type PortTest } from './run.js';

/** A replay keeps this many ports before the one that it was made for, since more steps back are likely. */
const WINDOW = 10_000;

/** Whether the clause that a port goes on with is known only at the next. */
const looksAhead = ({ name, box }: Port): boolean =>
  (name === 'call' || name === 'redo') && box.site.kind === 'own';

export const refuseDivergence = (): never =>
  refuse('the query went another way when it was run again');

/** Refuses a replay that has asked to consult a file. */
export function refuseConsult({ status, request }: PrologMachine): void {
  if (status === 'waiting' && request!.kind === 'consult')
    refuse('a query that consults a file cannot be run again; consult first, and then ask');
}

/** Runs a copy of a query until a port is wanted, or has the number `last`. It prints nothing, and reads the log. */
export function* replay(run: Run, wanted: PortTest, last: number, keepFrom?: number): Task<number> {
  const test: PortTest = (name, box, number) => wanted(name, box, number) || number >= last;
  for (;;) {
    run.resume();
    const found = yield* run.until(test, keepFrom);
    run.database.io.takeOutput();
    if (found > 0) return found;
    if (run.m.status === 'failure') refuseDivergence();
    refuseConsult(run.m);
  }
}

export class History {
  private copy: Run | null = null;

  constructor(
    /** The run that the user asked for. Only its side effects count. */
    readonly original: Run,
    /** Makes the program as it was before the query. */
    readonly asItWas: () => Database,
    readonly query: Sentence,
  ) {}

  /** A port that the original run has passed. */
  *portAt(number: number): Task<Port> {
    const port =
      this.kept(number) ??
      (yield* replay(this.copyBefore(number), () => false, number, number - WINDOW),
      this.copy!.ports.get(number)!);
    const { run } = port;
    if (looksAhead(port) && run.count === number) yield* run.until(() => true);
    return port;
  }

  /**
   * The port at which to read another's terms. That is the port itself, or for a Fail whose trail
   * position was not kept, its Call.
   */
  *readable(port: Port): Task<Port> {
    return port.top ? port : yield* this.portAt(port.box.called);
  }

  /**
   * The first wanted port after number `after`, among those that the original run has passed. 0 if
   * there is none.
   */
  *next(after: number, wanted: PortTest): Task<number> {
    const last = this.original.count;
    for (let number = after + 1; number <= last; number++) {
      if (!this.kept(number)) {
        const from = number;
        const later: PortTest = (name, box, it) => it >= from && wanted(name, box, it);
        number = yield* replay(this.copyBefore(number), later, last);
      }
      if (this.passes(this.kept(number)!, wanted)) return number;
      if (number % 1024 === 0) yield;
    }
    return 0;
  }

  /** The last wanted port before one. 0 if there is none. */
  *previous(before: number, wanted: PortTest): Task<number> {
    let number = before - 1;
    for (let port; (port = this.kept(number)); number--)
      if (this.passes(port, wanted)) return number;
    if (number === 0) return 0;
    let latest = 0;
    const note: PortTest = (name, box, it) => (wanted(name, box, it) && (latest = it), false);
    yield* replay(this.copyBefore(0), note, number);
    return latest;
  }

  private passes({ run, top, name, box, number }: Port, wanted: PortTest): boolean {
    return run.at(top ?? run.m.top, () => wanted(name, box, number));
  }

  private kept(number: number): Port | undefined {
    return this.original.ports.get(number) ?? this.copy?.ports.get(number);
  }

  private copyBefore(number: number): Run {
    if (!this.copy || this.copy.count >= number) this.copy = new Run(this.asItWas(), this.query);
    return this.copy;
  }
}
