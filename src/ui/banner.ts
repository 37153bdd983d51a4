// What the REPL says before its first prompt.
import type { Line } from '../display/style.js';

/** Text between stars is bold: `Type *halt.* to leave`. */
const marked = (text: string): Line =>
  text.split('*').map((part, at) => (at % 2 === 1 ? ['bold', part] : part));

export function banner(version: string, hasFiles: boolean, isProlog: boolean): Line[] {
  const start = isProlog
    ? "Type a goal, or *consult('file.pl').* to load clauses, or *[user].* to type them."
    : 'Type *consult(sprinkler).* and then *rain | wet=true.*';
  return [
    marked(`*probLO ${version}*: every probability is a proof.`),
    ...(hasFiles ? [] : [marked(start)]),
    marked(
      isProlog
        ? '*help(prolog).* shows you round, *help.* says what to try, *halt.* leaves.'
        : '*demo(tour).* shows you round, *help.* says what to try, *halt.* leaves.',
    ),
    [],
  ];
}

/** Printed after the banner if the files that were named turn out to be Prolog. */
export const AFTER_PROLOG: readonly Line[] = [
  marked('Type a goal. *listing.* shows the clauses, *make.* reloads, *help(prolog).* says more.'),
  [],
];
