// Reads back a term that was written without operators.
import { unescape } from '../terms/atom.js';
import { showTerm } from '../terms/write.js';
import { Compound, CONS, listOf, NIL, numberOf, Var, type Term } from '../terms/term.js';

const TOKEN = /'(?:[^'\\]|\\.)*'\(?|\[\]\(?|[^\s,|()[\]']+\(?|\S/g;

/** A variable that a derivation left unbound is the same one wherever it stands. Null if malformed. */
export function readStoredTerm(text: string, variables: Map<string, Var>): Term | null {
  /** The brackets that are open. A list's name is `CONS`, and the whole text is in one with none. */
  const open = [{ name: null as string | null, args: [] as Term[], tail: false }];
  let expectsTerm = true;
  for (const [token] of text.matchAll(TOKEN)) {
    const top = open[open.length - 1];
    const isSign = /^[,|)\]]$/.test(token);
    if (isSign === expectsTerm || (isSign && top.name === null)) return null;
    expectsTerm = /^[,|[]$|\($/.test(token);
    if (token === ',' || token === '|') {
      if (top.tail || (token === '|' && top.name !== CONS)) return null;
      top.tail = token === '|';
    } else if (isSign) {
      if ((token === ']') !== (top.name === CONS)) return null;
      open.pop();
      const tail = top.tail ? top.args.pop() : NIL;
      open[open.length - 1].args.push(
        token === ']' ? listOf(top.args, tail) : new Compound(top.name!, top.args),
      );
    } else if (expectsTerm)
      open.push({ name: token === '[' ? CONS : nameOf(token.slice(0, -1)), args: [], tail: false });
    else if (/^-?\d+(\.\d+)?(e[+-]?\d+)?$/.test(token)) top.args.push(numberOf(token));
    else if (token[0] === "'" || showTerm(token) === token) top.args.push(nameOf(token));
    else top.args.push(variables.get(token) ?? variables.set(token, new Var(token, 0)).get(token)!);
  }
  return open.length === 1 && !expectsTerm ? open[0].args[0] : null;
}

function nameOf(token: string): string {
  return token[0] === "'" ? unescape(token.slice(1, -1)) : token;
}
