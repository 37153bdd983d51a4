// The help on the calculus: its rules, sequents and tables.
import type { HelpEntry } from './command.js';

const idea = (
  form: string,
  meaning: string,
  figure: string,
  note: string,
  example: string,
): HelpEntry => ({
  group: 'Ideas',
  forms: [[form, meaning]],
  figure: figure.split('\n').slice(1),
  note,
  example,
});

export const IDEAS: Readonly<Record<string, HelpEntry>> = {
  exp: idea(
    'exp',
    'The rule that expands a goal by a method p :: H :- B of table T.',
    `
       q :: P ; Γ, B
    ─────────────────── exp
    p·q :: P, T ; Γ, H`,
    'Read it upward. The goal holds the head H, and the body B takes its place. T is spent, whichever of its methods was used, and the weights multiply.',
    'consult(abc). a. proof.',
  ),
  mix: idea(
    'exp^mix',
    'The rule for a method p :: H with no body, while more is left to prove.',
    `
         q :: P ; Γ
    ─────────────────── exp^mix
    p·q :: P, T ; Γ, H`,
    "The head H simply leaves the goal, T is spent, and the weights multiply. It takes its name from linear logic's rule mix, which puts two proofs side by side.",
    'consult(abc). a. proof.',
  ),
  term: idea(
    'term',
    'The rule that ends a branch, by a method p :: H with no body.',
    `
    ────────── term
    p :: T ; H`,
    "T is the last table that must be spent, and the goal is exactly H, so nothing is left over. The weight is the method's. For terms such as f(X), see help(language).",
    'consult(abc). a. proof.',
  ),
  bra: idea(
    'bra',
    'The rule that branches on A & B.',
    `
    q₁ :: P ; Γ, A     q₂ :: P ; Γ, B
    ───────────────────────────────── bra
         q₁ + q₂ :: P ; Γ, A & B`,
    'Each branch gets all the tables, both must succeed, and their weights add. In a network, this is how a node is summed out.',
    'consult(sprinkler). cloudy=true, rain=true, wet=false, traffic=false. proof.',
  ),
  sequent: idea(
    'p :: P ; Γ',
    'A weighted sequent: what is still to be proved, and with what.',
    `
    0.4 :: cloudy, rain ; cloudy=true^2, rain=true
    ───    ────────────   ────────────────────────
    weight tables left    the goal`,
    'A derivation is a tree of sequents, with the query at its root. A weight shows as ? until it is known, and !P stands for the reusable tables.',
    'help(exp).',
  ),
  table: idea(
    'table',
    'A set of methods, of which a branch uses exactly one.',
    `
    table coin {            ──────────────── term
      0.5 :: heads.         0.5 :: coin ; heads
      0.5 :: tails.
    }`,
    "Using one method spends the whole table. A method on its own is a table of one, named after its head, and a network's node is a table with a method for each of its numbers.",
    'consult(sprinkler). listing(rain).',
  ),
  linear: idea(
    'linear',
    'Everything is used exactly once: each table, and each atom of the goal.',
    `
    a :- b, c.   b.   c.

    ?- a.      1       all three tables are spent
    ?- b.      false   two are left over
    ?- a, c.   false   c is needed twice`,
    'This is what makes a weight a probability: no table can count twice, or be left out. ! makes a table reusable, as every clause is in Prolog.',
    'consult(abc). a, c. why.',
  ),
};
