// Looks up the names in a question, and says what a wrong one may have meant.
import { atom, showName, spellName, splitAtom, type Atom } from '../terms/atom.js';
import { methodsOf, type Table } from '../logic/method.js';
import { showAtom } from '../terms/write.js';
import { isGround } from '../terms/summary.js';
import { Compound, Var } from '../terms/term.js';
import type { Network } from '../network/network.js';
import type { Program } from '../program/program.js';
import type { Name } from '../syntax/ast.js';
import { refuse } from '../syntax/diagnostic.js';
import { dottedName, habitOf, notAVariable } from '../syntax/explain.js';
import { didYouMean, nearest } from '../syntax/suggest.js';
import { few } from '../text/words.js';

/** What a query's atom means on a network. The value is null for a bare node. */
interface Meaning {
  readonly node: number;
  readonly value: number | null;
}

/** The one candidate that is the text if case is ignored. */
export function ignoringCase(text: string, candidates: Iterable<string>): string | undefined {
  const folded = text.toLowerCase();
  const alike = [...new Set(candidates)].filter((it) => it.toLowerCase() === folded);
  return alike.length === 1 ? alike[0] : undefined;
}

/** The commands whose names a program can use only in quotes. */
export type Reserved = readonly string[];

/** What other toplevels call our commands. */
export const SYNONYMS: ReadonlyMap<string, string> = new Map([
  ['exit', 'halt'],
  ['quit', 'halt'],
  ['gtrace', 'trace'],
  ['nospyall', 'nospy'],
  ['load', 'consult'],
  ['reconsult', 'consult'],
]);

/** ` Did you mean halt?`, or empty if no command is near. */
export function commandHint(text: string, reserved: Reserved): string {
  return didYouMean(SYNONYMS.get(text) ?? text, reserved);
}

function refuseCommand(name: Name, reserved: Reserved): void {
  if (name.form === 'bare' && reserved.includes(name.text)) {
    refuse(`${name.text} is a command: give it on its own, with a full stop`, name);
  }
}

const functors = new WeakMap<object, Set<string>>();

/**
 * The functors of some spelled compounds, such as `rain` for `rain(1)`. They are cached per
 * `owner`.
 */
function functorsOf(spelled: Iterable<string>, owner: object): ReadonlySet<string> {
  if (!functors.has(owner))
    functors.set(owner, new Set([...spelled].flatMap((it) => /^\w+(?=\()/.exec(it) ?? [])));
  return functors.get(owner)!;
}

/** The words that queries may use on a network. */
class NetworkNames {
  /** Nodes by name and by alias, and atoms without a value, such as the paper's tt_C. */
  private readonly known = new Map<string, Meaning>();

  constructor(private readonly network: Network) {
    const shared = new Set<string>();
    network.nodes.forEach(({ alias }, node) => {
      if (alias === undefined) return;
      if (this.known.has(alias)) shared.add(alias);
      this.known.set(alias, { node, value: null });
    });
    for (const alias of shared) this.known.delete(alias);
    network.nodes.forEach(({ name }, node) => this.known.set(name, { node, value: null }));
    network.nodes.forEach(({ atoms, methods }, node) => {
      for (const [value, parts] of (methods ? atoms : []).map(splitAtom).entries()) {
        if (parts.value === undefined) this.known.set(parts.name, { node, value });
      }
    });
  }

  has(name: string): boolean {
    return this.find(name) !== undefined || this.hasFamily(name);
  }

  hasFamily(name: string): boolean {
    const names = this.network.nodes.map((it) => it.name);
    return functorsOf(names, this).has(name);
  }

  words(): string[] {
    return [...this.known]
      .filter(([, { node }]) => !this.network.nodes[node].helper)
      .map(([word]) => word);
  }

  valuesOf(name: string): readonly string[] {
    const meaning = this.find(name);
    return meaning ? this.network.nodes[meaning.node].values : [];
  }

  meaning(name: Name, value: Name | null, reserved: Reserved): Meaning {
    const exact = this.known.get(name.text);
    const index = exact && value ? this.network.nodes[exact.node].values.indexOf(value.text) : -1;
    if (exact && index >= 0) return { node: exact.node, value: index };
    const owner = value && this.network.ownerOf(atom(name.text, value.text));
    if (owner) return { node: owner[0], value: owner[1] };
    const found = this.find(name.text) ?? this.unknown(name, value, reserved);
    if (!value) return found;
    const { values, name: node } = this.network.nodes[found.node];
    const text = values.includes(value.text) ? value.text : ignoringCase(value.text, values);
    if (text !== undefined) return { node: found.node, value: values.indexOf(text) };
    const hint = `${didYouMean(value.text, values)} Its values are ${few(values.map(spellName))}.`;
    return refuse(`${showName(node)} has no value ${spellName(value.text)}.${hint}`, value);
  }

  find(text: string): Meaning | undefined {
    if (this.known.has(text)) return this.known.get(text);
    const folded = text.toLowerCase();
    const alike = [...this.known]
      .filter(([word]) => word.toLowerCase() === folded)
      .map(([, it]) => it);
    const agreed = alike.every(
      ({ node, value }) => node === alike[0].node && value === alike[0].value,
    );
    return agreed ? alike[0] : undefined;
  }

  private unknown(name: Name, value: Name | null, reserved: Reserved): never {
    refuseCommand(name, reserved);
    if (name.term instanceof Compound && name.term.args.length === 1 && this.find(name.term.name)) {
      const [node, [argument]] = [spellName(name.term.name), name.term.args];
      const cure =
        argument instanceof Var ? `${node}. for its distribution` : `${node}=${showAtom(argument)}`;
      refuse(`a node's value comes after =, not in brackets: write ${cure}`, name);
    }
    if (name.term instanceof Compound && !isGround(name.term))
      refuse('a variable has no place here: name one node', name);
    if (
      value &&
      /^[A-Z]\d?$/.test(name.text) &&
      name.form === 'bare' &&
      nearest(name.text, this.words()).every((it) => it.length > 2)
    )
      refuse(`there is no node ${name.text}. ${notAVariable(name.text, value.text)}`, name);
    if (name.term instanceof Compound && !this.has(name.term.name)) {
      const { name: functor } = name.term;
      const hint = commandHint(functor, reserved);
      if (habitOf(functor) ?? hint)
        refuse(habitOf(functor) ?? `there is no command ${functor}.${hint}`, name);
    }
    if (name.form === 'path')
      refuse(`${dottedName(name.text)}; to load a file, use consult(${name.text}).`, name);
    const commands = value ? [] : reserved;
    const hint =
      didYouMean(name.text, [...this.words(), ...commands]) ||
      (value ? '' : commandHint(name.text, reserved)) ||
      didYouMean(name.text, this.words(), true);
    return refuse(`there is no node ${showName(name.text)}.${hint}`, name);
  }
}

/** The words that queries may use on any other program. */
class AtomNames {
  private known: Set<Atom> | undefined;
  private folded: Map<string, Atom | null> | undefined;

  constructor(private readonly tables: readonly Table[]) {}

  get atoms(): ReadonlySet<Atom> {
    if (this.known) return this.known;
    const known = new Set<Atom>();
    for (const table of this.tables) {
      for (const { head, body } of methodsOf(table)) {
        for (const { item } of head) known.add(item);
        for (const { item } of body) known.add(item);
      }
    }
    return (this.known = known);
  }

  has(name: string): boolean {
    return (
      this.atoms.has(atom(name)) ||
      !!this.alike(atom(name)) ||
      functorsOf(this.atoms, this).has(name)
    );
  }

  words(): string[] {
    return [...this.atoms].map((it) => splitAtom(it).name.replace(/^(\w+\().*\)$/, '$1'));
  }

  valuesOf(name: string): string[] {
    return [...this.atoms]
      .map(splitAtom)
      .flatMap((it) => (it.name === name ? (it.value ?? []) : []));
  }

  /** The one atom that is this one if case is ignored. */
  private alike(spelled: Atom): Atom | null | undefined {
    if (!this.folded) {
      this.folded = new Map();
      for (const it of this.atoms)
        this.folded.set(it.toLowerCase(), this.folded.has(it.toLowerCase()) ? null : it);
    }
    return this.folded.get(spelled.toLowerCase());
  }

  /**
   * The atom that a name spells. An unknown one is accepted, and its goal fails, unless it looks
   * like a mistyped command.
   */
  atom(name: Name, value: Name | null, alone: boolean, reserved: Reserved): Atom {
    const dotted = [name, value].find((part) => part?.form === 'path');
    if (dotted) refuse(dottedName(dotted.text), dotted);
    const spell = (part: Name): string => (part.term ? part.text : spellName(part.text));
    const spelled = value ? `${spell(name)}=${spell(value)}` : spell(name);
    if (name.term) return spelled;
    if (this.atoms.has(spelled)) return spelled;
    if (!value) refuseCommand(name, reserved);
    const alike = this.alike(spelled);
    if (alike || value || name.form !== 'bare' || !alone) return alike ?? spelled;
    const mistyped =
      name.text.length > 3 &&
      nearest(name.text, [...this.atoms, ...reserved]).every((it) => reserved.includes(it));
    const hint = mistyped && commandHint(name.text, reserved);
    if (hint) refuse(`there is no atom or command ${spelled}.${hint}`, name);
    return spelled;
  }
}

const made = new WeakMap<object, NetworkNames | AtomNames>();

export function networkNames(network: Network): NetworkNames {
  if (!made.has(network)) made.set(network, new NetworkNames(network));
  return made.get(network) as NetworkNames;
}

export function atomNames(tables: readonly Table[]): AtomNames {
  if (!made.has(tables)) made.set(tables, new AtomNames(tables));
  return made.get(tables) as AtomNames;
}

export function namesOf({ network, tables }: Program): NetworkNames | AtomNames {
  return network ? networkNames(network) : atomNames(tables);
}

/**
 * Whether the program has an atom, a node or a predicate of this name. With `arity`, a predicate must
 * have that many arguments, and a plain node must be asked with none.
 */
export function ownsName(program: Program, name: string, arity?: number): boolean {
  if (program.predicates)
    return [...program.predicates()].some((it) =>
      arity === undefined ? it.replace(/\/\d+$/, '') === name : it === `${name}/${arity}`,
    );
  const { network } = program;
  const isOwn =
    network && arity ? networkNames(network).hasFamily(name) : namesOf(program).has(name);
  return isOwn || atomNames(program.rules).has(name);
}
