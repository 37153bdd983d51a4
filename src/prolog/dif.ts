// `dif/2`: two terms that must never become equal. It waits on their variables, as a guard does.
import type { Machine } from '../machine/machine.js';
import { Compound, deref, unlist, Var, variablesOf, type Term } from '../terms/term.js';

/**
 * False if the two terms are identical. If they could still become so, the `dif` is suspended on a
 * variable that would have to be bound for that.
 */
export function postDif(m: Machine, dif: Compound): boolean {
  const needed = bindingsNeeded(m, dif);
  m.watch(needed ?? [], dif);
  return needed === null || needed.length > 0;
}

/** The variables of one binding that unifying the terms would make. Null if they cannot be unified. */
function bindingsNeeded(m: Machine, dif: Compound): Var[] | null {
  const { top } = m;
  let needed: Var[] = [];
  const unifies = m.wouldSucceed(() => {
    if (!m.unify(dif.arg(0), dif.second)) return false;
    const { variable, value } = m.top;
    if (m.top !== top) needed = value instanceof Var ? [variable, value] : [variable];
    return true;
  });
  return unifies ? needed : null;
}

export function wakeDifs(m: Machine): boolean {
  const { woken } = m;
  m.woken = null;
  for (let link = woken; link; link = link.next)
    for (const dif of unlist(link.item).items) if (!postDif(m, dif as Compound)) return false;
  return true;
}

/** Those that still wait on the variables of a term. */
export function pendingDifs(m: Machine, term: Term): Term[] {
  const all = variablesOf(term).flatMap(({ watchers }) =>
    watchers?.value ? unlist(watchers.value).items.reverse() : [],
  );
  return [...new Set(all.map(deref))].filter((it) => bindingsNeeded(m, it as Compound) !== null);
}
