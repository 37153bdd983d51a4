// The keys of the debugger on a Prolog query.
import type { BoxDebugger } from '../debugger/box-debugger.js';
import type { BoxView } from '../debugger/box-view.js';
import { BY_NAME } from '../debugger/spies.js';
import { BOX_KEYS, boxLines, sequentStepLines } from '../display/boxes.js';
import { highlight } from '../display/highlight.js';
import type { Drive } from '../query/context.js';
import type { Task } from '../util/task.js';
import type { Screen } from './screen.js';
import { ACTIONS, BACKWARDS, MOST_ANCESTORS, TraceKeys, type Taste } from './trace-keys.js';

export class BoxKeys extends TraceKeys {
  private view!: BoxView;
  private showsSequent = false;

  constructor(
    screen: Screen,
    private readonly tracer: BoxDebugger,
    private readonly drive: Drive,
    taste: Taste,
  ) {
    super(screen, taste);
  }

  protected get done(): boolean {
    return this.tracer.done;
  }

  protected override idle(): Task<void> {
    return this.tracer.lookBack();
  }

  protected prepare(): boolean {
    const { tracer } = this;
    const view = (this.view = tracer.view(this.screen.rows));
    const step = this.showsSequent && tracer.look((it) => it.sequent());
    this.panel = (columns, height) => ({
      lines: step ? sequentStepLines(view, step, columns, height) : boxLines(view, columns, height),
      keys: BOX_KEYS,
    });
    this.note ??= tracer.notice;
    tracer.notice = null;
    return true;
  }

  protected async obey(name: string): Promise<boolean> {
    const { tracer, view, drive } = this;
    const action = ACTIONS.get(name) ?? BACKWARDS.get(name);
    if (action) await drive(tracer.act(action));
    else if (name === 'v') this.showsSequent = !this.showsSequent;
    else if (name === 'o') {
      const variable = await this.chooseVariable(view);
      if (variable !== null) await drive(tracer.act({ variable }));
    } else if (name === 'g')
      await this.browseCallers(tracer.look((it) => it.callers(MOST_ANCESTORS)));
    else if (name === 'w') await this.browseInFull(tracer.view(0, 20_000));
    else if (name === 'L' || name === 'A') {
      const clauses = tracer.listing();
      if (!clauses) this.note = 'this goal is built in; help(name) describes it';
      else
        await this.browse(
          'its clauses at this step',
          highlight(clauses.join('\n') || '% none', 'prolog'),
        );
    } else if (name === '+' || name === '-') {
      if (name === '+') tracer.spies.set(tracer.indicator, BY_NAME);
      else tracer.spies.delete(tracer.indicator);
      this.note =
        name === '+'
          ? 'spy point set; l leaps to the next, and B to the last'
          : 'spy point removed';
    } else if (name === 'f' || name === 'm')
      this.note = 'Prolog chooses its own clauses; r goes back to this call, and s passes over it';
    else return false;
    return true;
  }
}
