// Shows a first-order search's sequents and moves as the four rules see them.
import type { Atom } from '../terms/atom.js';
import { bag, bagOf, type Entry } from '../logic/bag.js';
import type { Formula, Goal, With } from '../logic/goal.js';
import type { OpenGoal } from '../logic/method.js';
import type { Move, Sequent } from '../logic/rules.js';
import { showAtom, showTerm, type TermStyle } from '../terms/write.js';
import { Compound, deref, substitute, Var, type Binding, type Term } from '../terms/term.js';
import type { Cite, MadeBindings, Substitution } from '../search/substitution.js';
import type { SearchNode } from '../search/node.js';
import { filled, type Clause } from './clause.js';
import { countIn } from './counts.js';
import { Guard } from './guards.js';
import { isNamed, Names, numberedName } from './names.js';
import type { Resolution } from './resolution.js';
import { obstaclesAt } from './obstacles.js';
import { cellsFrom, Fork, type Cell, type SearchState } from './state.js';

/** A move together with the states around it. */
export type FirstOrderMove = Move & {
  readonly from: SearchState;
  /** The state that it made, and that state once the guards have chosen their values. */
  readonly made: SearchState;
  readonly after: SearchState;
  /** Its place among the moves offered to a person. */
  readonly offered?: number;
};

/** The trail must stand where the `&` is to be read. */
function withFor(
  resolution: Resolution,
  { left, right }: { left: OpenGoal; right: OpenGoal },
  nameOf = numberedName,
): With {
  const side = (goal: OpenGoal): Goal =>
    bag(
      goal.flatMap((it): Entry<Formula>[] => {
        if (!('term' in it)) return [{ item: withFor(resolution, it, nameOf), copies: 1 }];
        const atom = (): Atom => showAtom(filled(it.term, resolution.values), { nameOf });
        return it.guard ? [] : [{ item: atom(), copies: it.copies }];
      }),
    );
  return { left: side(left), right: side(right) };
}

export function firstOrderMove(
  resolution: Resolution,
  from: SearchState,
  made: SearchState,
  after: SearchState,
): FirstOrderMove {
  const { rule, clause, taken } = made;
  if (clause && rule !== 'bra') return { rule: rule!, ...from.tableFor(clause), from, made, after };
  resolution.trail.goTo(from.trail);
  return { rule: 'bra', formula: withFor(resolution, taken as Fork), from, made, after };
}

/** The clause in whose body an atom or a guard was written. None if it is the goal's. */
function callerOf(node: SearchNode, cell: Cell): Clause | undefined {
  for (let at = node; at.via; at = at.parent!) {
    const { from, made } = at.via as FirstOrderMove;
    // A step puts its body in front of the cells that it leaves.
    let it = made.agenda;
    for (; it && it !== from.agenda?.next && it !== cell; it = it.next);
    if (it === cell && it !== from.agenda?.next) return made.clause ?? undefined;
  }
  return undefined;
}

/** The bindings at one point of the trail. */
export class TrailSubstitution implements Substitution {
  private readonly withs = new Map<Term, With>();

  constructor(
    readonly resolution: Resolution,
    readonly at: Binding,
    private readonly names?: Names,
  ) {}

  private readonly nameOf = (variable: Var): string =>
    (this.names?.nameOf ?? numberedName)(variable);

  /** The same, for one screen: a variable is `Row`, and not `Row_20`. */
  withOwnNames(): TrailSubstitution {
    const names = new Names();
    for (const it of this.resolution.values.filter(isNamed)) names.reserve(it.name, it);
    return new TrailSubstitution(this.resolution, this.at, names);
  }

  sequent(node: SearchNode): Sequent {
    const { database } = this.resolution;
    const { agenda, pool, progress } = this.stateAt(node);
    this.resolution.trail.goTo(this.at);
    const cells = [agenda, ...pool]
      .flatMap(cellsFrom)
      .filter(({ term }) => !(term instanceof Guard));
    const spent = new Set(
      database.groups.flatMap(({ id, tables }) => tables.slice(0, countIn(progress.spent, id))),
    );
    return {
      tables:
        spent.size > 0 ? database.tables.filter((table) => !spent.has(table)) : database.tables,
      goal: bag(cells.map(({ term, copies }) => ({ item: this.formula(term), copies }))),
    };
  }

  instance(move: Move): Move {
    const { frame, taken } = (move as FirstOrderMove).made;
    this.resolution.trail.goTo(this.at);
    if (move.rule === 'bra')
      return { rule: move.rule, formula: this.formula(taken as Fork) as With };
    const frozen = substitute(
      new Compound('', frame as Term[]),
      (variable) => new Var(this.nameOf(variable), 0),
    );
    return {
      rule: move.rule,
      table: move.table,
      index: move.index,
      bindings: (frozen as Compound).args,
    };
  }

  taken(move: Move): Goal {
    this.resolution.trail.goTo(this.at);
    return bagOf([(move as FirstOrderMove).made.taken].flat().map((term) => this.formula(term)));
  }

  after(move: Move): Substitution {
    return new TrailSubstitution(this.resolution, (move as FirstOrderMove).after.trail, this.names);
  }

  bindings(move: Move): MadeBindings {
    const { from, made, after } = move as FirstOrderMove;
    this.resolution.trail.goTo(after.trail);
    const brief: TermStyle = { nameOf: this.nameOf, longest: 2000 };
    const method = (made.clause?.variables ?? []).flatMap(({ name, id }): [string, string][] => {
      const value = deref(made.frame![id]!);
      const fresh = value instanceof Var && value.name === name && value.id === made.steps;
      return name[0] === '_' || fresh ? [] : [[name, showTerm(value, brief)]];
    });
    const goal: [string, string][] = [];
    for (let at = after.trail; at !== from.trail && goal.length < 20; at = at.previous!) {
      const { variable } = at;
      if (variable.id < made.steps && /^[^_]/.test(variable.name))
        goal.unshift([this.nameOf(variable), showTerm(variable, brief)]);
    }
    return { method, goal };
  }

  obstacles(node: SearchNode, cite?: Cite): string[] {
    return this.resolution.root
      ? obstaclesAt(
          this.resolution,
          this.stateAt(node),
          this.at,
          cite && { cite, callerOf: (cell) => callerOf(node, cell) },
        ).map((it) => this.names?.respell(it) ?? it)
      : ['a guard of the goal does not hold'];
  }

  private stateAt({ via, side }: SearchNode): SearchState {
    const made = (via as FirstOrderMove | null)?.made ?? this.resolution.asked;
    return side === 1 ? made.progress.pending!.item : made;
  }

  /** One object for each `&`, since a goal tells them apart by that. */
  private formula(term: Term): Formula {
    if (!(term instanceof Fork)) return showAtom(term, { nameOf: this.nameOf });
    if (!this.withs.has(term)) this.withs.set(term, withFor(this.resolution, term, this.nameOf));
    return this.withs.get(term)!;
  }
}
