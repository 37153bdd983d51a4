// Expands derivations into the sequent calculus MALL with mix.
import { walk, type Derivation } from '../logic/derivation.js';
import { isFirstOrder, showClause, type Method, type Table } from '../logic/method.js';
import { methodOf, type Expansion } from '../logic/rules.js';
import { showMall, type Language, type Mall } from './bipoles.js';
import { mapTree, piecesOf, type TextTree } from './text-tree.js';

type MallRule = 'ax' | '⊗' | '⅋' | '&' | '⊕₁' | '⊕₂' | 'mix' | 'copy' | 'drop';

/** A proof of the one-sided sequent `⊢ formulas`. Where `rule` is null it was cut. */
export interface MallProof {
  readonly formulas: readonly Mall[];
  readonly rule: MallRule | null;
  /** The formula that the rule introduces; `ax`, `mix` and `drop` have none. */
  readonly principal?: Mall;
  readonly premises: readonly MallProof[];
}

function without(formulas: readonly Mall[], ...gone: Mall[]): Mall[] {
  const rest = [...formulas];
  for (const formula of gone) rest.splice(rest.indexOf(formula), 1);
  return rest;
}

/** The distinct instances that some derivations use, of each table that is reusable or has variables. */
export function instancesIn(roots: readonly Derivation[]): Map<Table, Method[]> {
  const found = new Map<Table, Map<string, Method>>();
  for (const [{ move }] of roots.flatMap((root) => [...walk(root)])) {
    if (!move || move.rule === 'bra' || !isFirstOrder([move.table])) continue;
    const method = methodOf(move);
    found.set(
      move.table,
      (found.get(move.table) ?? new Map<string, Method>()).set(showClause(method), method),
    );
  }
  return new Map([...found].map(([table, methods]) => [table, [...methods.values()]]));
}

/** Expands each step of a derivation into the rules of MALL with mix. */
export function expandToMall(derivation: Derivation, language: Language): MallProof {
  /** Joins these formulas of a proof's conclusion by ⅋. */
  const pars = (proof: MallProof, parts: readonly Mall[]): MallProof => {
    let right = parts[parts.length - 1];
    for (const left of parts.slice(0, -1).reverse()) {
      const principal = language.join('⅋', [left, right]);
      const formulas = [...without(proof.formulas, left, right), principal];
      [proof, right] = [{ formulas, rule: '⅋', principal, premises: [proof] }, principal];
    }
    return proof;
  };

  const tensor = (first: MallProof, left: Mall, second: MallProof, right: Mall): MallProof => {
    const principal = language.join('⊗', [left, right]);
    const formulas = [
      principal,
      ...without(second.formulas, right),
      ...without(first.formulas, left),
    ];
    return { formulas, rule: '⊗', principal, premises: [first, second] };
  };

  const spend = (move: Expansion, above?: MallProof): MallProof => {
    const method = methodOf(move);
    const axioms = language.each(method.head).map((atom): MallProof => {
      const dual = 'atom' in atom ? language.literal('dual', atom.atom) : atom;
      return { formulas: [dual, atom], rule: 'ax', premises: [] };
    });
    let proof = axioms.reduceRight((rest, axiom) =>
      tensor(axiom, axiom.formulas[0], rest, rest.formulas[0]),
    );
    if (above && move.rule === 'exp') {
      proof = tensor(
        proof,
        proof.formulas[0],
        pars(above, language.each(method.body)),
        language.par(method.body),
      );
    } else if (above) {
      proof = {
        formulas: [...proof.formulas, ...above.formulas],
        rule: 'mix',
        premises: [proof, above],
      };
    }
    // The method is picked from its table by ⊕₂ past each earlier one, and then ⊕₁.
    const place = language.placeOf(move);
    const choices: Mall[] = [];
    let rest = language.table(move.table);
    for (; rest.op === '⊕' && choices.length <= place; rest = rest.right) choices.push(rest);
    return choices.reduceRight((premise, principal, at): MallProof => {
      const rule = at === place ? '⊕₁' : '⊕₂';
      return {
        formulas: [principal, ...premise.formulas.slice(1)],
        rule,
        principal,
        premises: [premise],
      };
    }, proof);
  };

  return mapTree(derivation, ({ sequent, move }, above: MallProof[]): MallProof => {
    const formulas = [...language.context(sequent.tables), ...language.each(sequent.goal)];
    if (!move) return { formulas, rule: null, premises: [] };
    // The conclusion is the derivation's own sequent, so the checker ties the two proofs together.
    if (move.rule !== 'bra') {
      let proof = spend(move, above[0]);
      const kept =
        move.rule === 'term'
          ? language.context(sequent.tables.filter(({ reusable }) => reusable))
          : [];
      if (kept.length > 0)
        proof = { formulas: [...proof.formulas, ...kept], rule: 'drop', premises: [proof] };
      return move.table.reusable
        ? { formulas, rule: 'copy', principal: language.reusable(move.table), premises: [proof] }
        : { ...proof, formulas };
    }
    const sides = [move.formula.left, move.formula.right];
    const premises = sides.map((side, at) => pars(above[at], language.each(side)));
    return { formulas, rule: '&', principal: language.formula(move.formula), premises };
  });
}

/** Tables go by their short names. Sequents show at most `most` formulas. */
export function textTreeOfMall(proof: MallProof, language: Language, most: number): TextTree {
  const show = (formula: Mall): string => language.names.get(formula) ?? showMall(formula);
  return mapTree(proof, ({ formulas, rule }, premises: TextTree[]): TextTree => {
    return {
      groups: [['⊢', ...piecesOf(formulas, show, most)]],
      rule,
      subject: '',
      detail: '',
      premises,
    };
  });
}
