// Evaluates arithmetic as Prolog does.
import { PrologError, typeError } from './errors.js';
import { FUNCTIONS, type Functions, type Operation } from './functions.js';
import { Compound, CONS, deref, isNumber, NIL, Str, Var, type Numeric, type Term } from './term.js';
import { showTerm } from './write.js';

export * from './functions.js';

function operationOf(name: string, arity: number, functions: Functions): Operation {
  return (
    functions[arity]?.get(name) ??
    typeError(
      'evaluable',
      new Compound('/', [name, arity]),
      name === CONS
        ? 'a list is not a number'
        : `${showTerm(name)}${arity > 0 ? `/${arity} is not an arithmetic function` : ' is not a number'}`,
    )
  );
}

function apply(name: string, arity: number, functions: Functions, a: Numeric, b: Numeric): Numeric {
  const operation = operationOf(name, arity, functions);
  try {
    return operation(a, b);
  } catch (error) {
    if (error instanceof PrologError) error.culprit = new Compound('/', [name, arity]);
    throw error;
  }
}

/** Whether it is a list in a dialect where `[X]` evaluates to the code of the character X. */
const isCode = (term: Compound, functions: Functions): boolean =>
  term.name === CONS && term.arity === 2 && functions[1].has(CONS);

function codeIn(list: Compound): number | Var {
  if (deref(list.second) !== NIL) typeError(NIL, list, 'a list is not a number');
  const item = deref(list.arg(0));
  if (item instanceof Var || (typeof item === 'number' && item >= 0)) return item;
  const isCharacter = typeof item === 'string' && [...item].length === 1;
  return isCharacter ? item.codePointAt(0)! : typeError('character', item);
}

/** The value of an expression, or a variable that it has to wait for. */
export function evaluate(expression: Term, functions = FUNCTIONS): Numeric | Var {
  const term = deref(expression);
  if (typeof term === 'string') return operationOf(term, 0, functions)(0, 0);
  if (term instanceof Str)
    return [...term.text].length === 1 ? term.text.codePointAt(0)! : typeError('evaluable', term);
  if (!(term instanceof Compound)) return term;
  if (isCode(term, functions)) return codeIn(term);
  if (term.arity === 2) {
    // Most expressions are one operation on two numbers, and need no stack.
    const a = deref(term.arg(0));
    const b = deref(term.second);
    if (isNumber(a) && isNumber(b)) return apply(term.name, 2, functions, a, b);
  }
  const stack = [{ operation: term, values: [] as Numeric[] }];
  for (;;) {
    const { operation, values } = stack[stack.length - 1];
    if (values.length < operation.arity && operation.name !== CONS) {
      const arg = deref(operation.arg(values.length));
      if (arg instanceof Var) return arg;
      // Cycle check: the path down a cyclic term repeats, so sooner or later it meets the compound
      // that is halfway down the stack.
      if (arg === stack[stack.length >> 1].operation)
        typeError('expression', arg, 'the expression is cyclic');
      if (arg instanceof Compound && !isCode(arg, functions))
        stack.push({ operation: arg, values: [] });
      else {
        const value = evaluate(arg, functions);
        if (value instanceof Var) return value;
        values.push(value);
      }
      continue;
    }
    const value = apply(operation.name, operation.arity, functions, values[0], values[1]);
    if (stack.pop() && stack.length === 0) return value;
    stack[stack.length - 1].values.push(value);
  }
}
