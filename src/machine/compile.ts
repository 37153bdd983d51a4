// Compiles clauses to JavaScript: a function for their heads, and one for what follows each call.
import { ORDERS } from '../terms/guard.js';
import { Compound, deref, Var, type Term } from '../terms/term.js';
import { argumentOf, Emitter, isCompound, isVar } from './emitter.js';
import { isPure, variablesIn, type Goal } from './goal.js';
import type { Code, Procedure } from './machine.js';

export interface CompiledClause {
  readonly args: readonly Term[];
  readonly body: readonly Goal[];
}

/** The clauses that a call has yet to try are the bits of one integer. */
export const MOST_CLAUSES = 30;

/** A pseudo-variable that holds the time to which the clause's `!` cuts back. */
export const CUT = new Var('!', 0);

const isInline = (goal: Goal): goal is Goal & { kind: 'test' | 'unify' } =>
  goal.kind === 'test' || goal.kind === 'unify';

/**
 * The length of the clause's neck: its leading unifications and pure tests, which may run before a
 * choice point is made.
 */
function neckOf(goals: readonly Goal[]): number {
  const at = goals.findIndex((it) => !isPure(it));
  return at < 0 ? goals.length : at;
}

const cutsAt = (goal: Goal | undefined, mark: Var): boolean =>
  goal?.kind === 'cut' && goal.mark === mark;

/** In the code, `k` is the continuation, `a0`… are the arguments, and `left` has the clauses still to try. */
class Compiler {
  private readonly out: Emitter;
  private names = new Map<Var, string>();
  private mostNames = 0;
  private labels = 0;
  private readonly functions: string[] = [];
  /** The parts of the clause at hand that become functions of their own. */
  private readonly pending: { name: string; goals: readonly Goal[]; live: Var[] }[] = [];
  /** Set while the code is inside the loop that a call to the predicate itself goes round. */
  private looping = false;

  constructor(
    /** Null for a clause that is compiled on its own. */
    private readonly self: Procedure | null,
    private readonly args: readonly string[],
    occursCheck: boolean,
  ) {
    this.out = new Emitter(occursCheck, (variable) => {
      if (!this.names.has(variable)) this.names.set(variable, `v${this.names.size}`);
      this.mostNames = Math.max(this.mostNames, this.names.size);
      return this.names.get(variable)!;
    });
  }

  compile(clauses: readonly CompiledClause[]): Code {
    const { out, self, args } = this;
    if (self) {
      out.write(
        `if(left===undefined){if(--m.fuel<0)return m.pause(${out.constant(self)},k,[${args.join()}]);`,
      );
      out.write(`m.steps++;left=${2 ** clauses.length - 1};`);
      if (clauses.length > 1) this.select(clauses);
      out.write('}');
    }
    clauses.forEach((clause, at) => this.clause(clause, 1 << at, at === clauses.length - 1));
    const saved = args.map((_, at) => `f.s${at},`).join('');
    return out.link(
      `function p(${['m', 'k', ...args, 'left'].join()}){${this.locals()}var cell=null;for(;;){${out.lines.join('\n')}\nreturn;}}
      function retry(m,f){p(m,f.parent,${saved}f.s${args.length});}
      ${this.functions.join('\n')}
      return p;`,
      !self,
    );
  }

  private locals(): string {
    return `var ${Array.from({ length: this.mostNames + 1 }, (_, at) => `v${at}`).join()};`;
  }

  /** Rules out the clauses that cannot match, by any argument and by a first comparison. */
  private select(clauses: readonly CompiledClause[]): void {
    const { out } = this;
    const { indexed } = this.self!;
    if (indexed) this.args.forEach((name) => out.deref(name));
    this.args.forEach((name, place) => {
      if (indexed?.includes(place) === false) return;
      // Per functor and per constant, the bits of the clauses that have it. `open` has those that
      // match anything.
      const masks = [new Map<unknown, number>(), new Map<unknown, number>()];
      let open = 0;
      clauses.forEach(({ args }, at) => {
        const term = deref(args[place]);
        const [kind, key] = term instanceof Compound ? [masks[0], term.name] : [masks[1], term];
        if (typeof key === 'object') open |= 1 << at;
        else kind.set(key, (kind.get(key) ?? 0) | (1 << at));
      });
      if (masks[0].size + masks[1].size === 0) return;
      const [compounds, constants] = [`${name}.name`, name].map(
        (key, kind) =>
          [...masks[kind]]
            .map(([it, mask]) => `${key}===${out.constant(it)}?${mask | open}:`)
            .join('') + open,
      );
      out.deref(name);
      for (const before of indexed?.slice(0, indexed.indexOf(place)) ?? [])
        out.write(`if(${isVar(this.args[before])})`);
      out.write(`if(${isCompound(name)})left&=${compounds};`);
      out.write(`else if(!(${isVar(name)}))left&=${constants};`);
    });
    // Only a clause that leaves a choice point gains from knowing that the later ones fail.
    const first = clauses.findIndex(({ body }) => !cutsAt(body[neckOf(body)], CUT));
    clauses.forEach(
      (clause, at) => first >= 0 && at > first && this.excludeByComparison(clause, 1 << at),
    );
  }

  /**
   * Drops a later clause from `left` if its first comparison already fails on the call's arguments.
   * With `p(X) :- X < 0. p(X) :- X >= 0.`, the call `p(-1)` then leaves no choice point.
   */
  private excludeByComparison({ args, body: [goal] }: CompiledClause, bit: number): void {
    const { out } = this;
    if (goal?.kind !== 'test' || !ORDERS.has(goal.arithmetic?.name ?? '')) return;
    const { name, functions } = goal.arithmetic!;
    const needed = variablesIn([goal]);
    const note = (term: Term, value: string): unknown =>
      needed.delete(deref(term) as Var) && out.set(deref(term) as Var, value);
    this.names = new Map();
    out.restart();
    out.write(`if(left&${bit}&&left&${bit - 1}){`);
    args.map(deref).forEach((arg, place) => {
      const value = this.args[place];
      if (!(arg instanceof Compound)) return void note(arg, value);
      out.deref(value);
      arg.args.forEach((inner, at) =>
        note(
          inner,
          `${isCompound(value)}&&${value}.arity===${arg.arity}?${argumentOf(value, arg.arity, at)}:NaN`,
        ),
      );
    });
    const [a, b] = goal.args.map((it) => out.calculation(it, functions));
    if (a && b) {
      const it = out.keep(`${a}-${b}`);
      out.write(`if(${it}===${it}&&!${out.constant(ORDERS.get(name))}(${it}))left^=${bit};`);
    }
    out.write('}');
  }

  private clause({ args, body }: CompiledClause, bit: number, isLast: boolean): void {
    const { out, self } = this;
    this.names = new Map();
    this.looping = true;
    out.hasCell = body.some((it) => it.kind === 'call' && it.procedure === self);
    out.restart();
    out.write(self ? `if(left&${bit}){left^=${bit};` : '{');
    if (variablesIn(body).has(CUT)) out.set(CUT, self ? 'm.choice.clock' : 'm.cutBarrier');
    const head = (fail: string): void =>
      args.forEach((arg, at) => out.match(arg, this.args[at], fail));
    const retry = this.frame('retry', 'k', [...this.args, 'left']);
    if (isLast) {
      // With no other clause to try, the cut has nothing to remove until a call has been made.
      const neck = neckOf(body);
      out.binds = false;
      head('return');
      this.goals(self && cutsAt(body[neck], CUT) ? body.toSpliced(neck, 1) : body, 'k');
    } else this.attempt(head, body, CUT, 'k', 'left!==0', retry);
    out.write('}');
    this.looping = out.hasCell = false;
    for (let next = this.pending.pop(); next; next = this.pending.pop()) this.continuation(next);
  }

  /**
   * Tries a head and the tests after it with no choice point, and falls through if they fail. If they
   * hold, a cut that follows them costs nothing, and otherwise the choice point is made only then.
   */
  private attempt(
    head: (fail: string) => void,
    goals: readonly Goal[],
    mark: Var,
    k: string,
    hasMore: string,
    retry: string,
  ): void {
    const { out } = this;
    const [neck, label] = [neckOf(goals), `l${this.labels++}`];
    const commits = cutsAt(goals[neck], mark);
    const [top, barrier] = [out.keep('m.top'), out.keep('m.barrier')];
    out.write(`if(${hasMore})m.barrier=${commits ? 'm.clock+1' : '++m.clock'};${label}:{`);
    out.binds = false;
    head(`break ${label}`);
    for (const goal of goals.slice(0, neck)) if (isInline(goal)) out.inline(goal, `break ${label}`);
    this.wake(`break ${label}`);
    out.write(commits ? `m.barrier=${barrier};` : `if(${hasMore})m.keep(${retry},${top});`);
    this.goals(goals.slice(neck + +commits), k);
    out.write(
      `}if(!(${hasMore}))return;m.barrier=${barrier};if(m.top!==${top}||m.woken!==null)m.goTo(${top});`,
    );
  }

  /** Writes code that runs the woken guards, if the code before it may have bound a variable. */
  private wake(fail: string): void {
    if (this.out.binds) this.out.write(`if(m.woken!==null&&!m.wake())${fail};`);
    this.out.binds = false;
  }

  /** Writes goals that end in `k`. The code never falls through. */
  private goals(goals: readonly Goal[], k: string): void {
    const { out } = this;
    for (const [at, goal] of goals.entries()) {
      if (!isPure(goal)) this.wake('return');
      if (goal.kind === 'test' || goal.kind === 'unify') out.inline(goal, 'return');
      else if (goal.kind === 'cut') out.write(`m.cut(${out.placeOf(goal.mark)});`);
      else if (goal.kind === 'or') return this.branches(goal, goals.slice(at + 1), k);
      else {
        const args = goal.args.map((it) =>
          goal.raises ? out.argument(it) : out.keep(out.build(it)),
        );
        const then = this.rest(goals.slice(at + 1), k, goal.site);
        out.place(goal);
        if (goal.procedure !== this.self || !this.looping)
          return out.write(
            `return ${out.constant(goal.procedure)}.code(${['m', then, ...args].join()});`,
          );
        const moves = args.map((arg, place) => `${this.args[place]}=${arg};`).join('');
        return out.write(`k=${then};${moves}left=undefined;continue;`);
      }
    }
    this.wake('return');
    out.write(`return ${k}.code(m,${k});`);
  }

  private branches(goal: Goal & { kind: 'or' }, rest: readonly Goal[], k: string): void {
    const { out } = this;
    const { mark, branches } = goal;
    const inside = variablesIn([goal]);
    for (const variable of variablesIn(rest))
      if (inside.has(variable) && variable !== CUT) out.build(variable);
    if (inside.has(mark) && !out.known.has(mark)) out.set(mark, 'm.choice.clock');
    const then = this.rest(rest, k);
    const known = new Set(out.known);
    for (const [at, branch] of branches.entries()) {
      out.known = new Set(known);
      if (at === branches.length - 1) return this.goals(branch, then);
      if (cutsAt(branch[neckOf(branch)], mark))
        this.attempt(() => {}, branch, mark, then, 'true', '');
      else {
        out.write(`m.push(${this.rest([{ ...goal, branches: branches.slice(at + 1) }], then)});`);
        return this.goals(branch, then);
      }
    }
  }

  /**
   * Writes a frame that will run `goals` and then `k`, and returns its name. With no goals that is
   * `k` itself: last-call optimisation.
   */
  private rest(goals: readonly Goal[], k: string, site?: object): string {
    if (goals.length === 0) return k;
    const { out } = this;
    const live = [...variablesIn(goals)].filter((it) => out.known.has(it));
    const name = `f${this.labels++}`;
    this.pending.push({ name, goals, live });
    if (site) this.functions.push(`${name}.site=${out.constant(site)};`);
    return out.keep(this.frame(name, k, live.map(out.placeOf)));
  }

  private frame(code: string, parent: string, values: readonly string[]): string {
    return `{code:${code},parent:${parent}${values.map((it, at) => `,s${at}:${it}`).join('')}}`;
  }

  private continuation({ name, goals, live }: Compiler['pending'][number]): void {
    const { out } = this;
    const { lines } = out;
    out.lines = ['if(--m.fuel<0){m.next=f;return;}var k=f.parent;'];
    out.restart();
    out.binds = false;
    live.forEach((variable, at) => out.set(variable, `f.s${at}`));
    this.goals(goals, 'k');
    this.functions.push(`function ${name}(m,f){${this.locals()}${out.lines.join('\n')}}`);
    out.lines = lines;
  }
}

/** The code of a whole predicate; or with `self` null, of one clause, whose caller makes the choice points. */
export function compile(
  clauses: readonly CompiledClause[],
  self: Procedure | null,
  occursCheck: boolean,
): Code {
  const args = clauses[0].args.map((_, at) => `a${at}`);
  return new Compiler(self, args, occursCheck).compile(clauses);
}
