// The keys of the debugger on a Prolog or ProbLog query.
import type { BoxDebugger } from '../debugger/box-debugger.js';
import type { BoxView } from '../debugger/box-view.js';
import type { Debugger } from '../debugger/debugger.js';
import { BY_NAME } from '../debugger/spies.js';
import { BOX_KEYS, boxLines, sequentStepLines } from '../display/boxes.js';
import { highlight } from '../display/highlight.js';
import type { Drive } from '../query/context.js';
import type { Task } from '../util/task.js';
import type { Screen } from './screen.js';
import { SequentKeys } from './sequent-keys.js';
import { ACTIONS, BACKWARDS, MOST_ANCESTORS, TraceKeys, type TraceSettings } from './trace-keys.js';

/** The keys on a network, where `v` leaves after the last of its views. */
class FigureKeys extends SequentKeys {
  private isLeft = false;

  protected override get done(): boolean {
    return this.isLeft || super.done;
  }

  protected override async handleKey(name: string): Promise<boolean> {
    this.isLeft = name === 'v' && this.settings.layout === 'outline';
    return this.isLeft || super.handleKey(name);
  }
}

export class BoxKeys extends TraceKeys {
  private view!: BoxView;
  private showsSequent = false;
  private figure: Debugger | null = null;

  constructor(
    screen: Screen,
    private readonly tracer: BoxDebugger,
    private readonly drive: Drive,
    settings: TraceSettings,
  ) {
    super(screen, settings);
  }

  protected get done(): boolean {
    return this.tracer.done;
  }

  protected override idle(): Task<void> {
    return this.tracer.lookBack();
  }

  protected async prepare(): Promise<boolean> {
    const { tracer } = this;
    const plain = tracer.view(this.screen.rows);
    const proved = tracer.probabilities && tracer.look((it) => it.proved());
    const probability = proved && (await tracer.probabilities.of(proved));
    const view = (this.view = probability
      ? { ...plain, notes: [['probability', probability], ...plain.notes] }
      : plain);
    const step = this.showsSequent && tracer.look((it) => it.sequent());
    this.panel = (columns, height) => ({
      lines: step ? sequentStepLines(view, step, columns, height) : boxLines(view, columns, height),
      keys: BOX_KEYS,
    });
    this.note ??= tracer.notice;
    tracer.notice = null;
    return true;
  }

  protected async handleKey(name: string): Promise<boolean> {
    const { tracer, view, drive } = this;
    const action = ACTIONS.get(name) ?? BACKWARDS.get(name);
    if (action) await drive(tracer.act(action));
    else if (name === 'v') {
      this.showsSequent = !this.showsSequent;
      if (!this.showsSequent) await this.showFigure();
    } else if (name === 'o') {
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

  /**
   * Opens the sequent debugger on a ProbLog goal's network. Finishing there finishes this trace
   * too.
   */
  private async showFigure(): Promise<void> {
    const { screen, tracer, drive, settings } = this;
    if (!tracer.probabilities?.figure) return;
    if (!this.figure || this.figure.done) this.figure = await drive(tracer.probabilities.figure());
    const own: TraceSettings = { ...settings, layout: 'figure' };
    if (!(await new FigureKeys(screen, this.figure, drive, own).run()))
      screen.keys.unshift({ name: 'text', text: 'a' });
    else if (this.figure.done) tracer.finish(this.figure.dismissed);
    else await screen.setFull((settings.full = own.full));
  }
}
