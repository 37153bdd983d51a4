// What the reader of terms keeps on its stack, and the tokens that start and end each entry.
import type { Token } from './lexer.js';

/** A bracket or an operator that waits for a term. */
export interface Frame {
  readonly kind: 'top' | 'operator' | 'arguments' | 'items' | 'tail' | 'group' | 'braces';
  readonly parent: Frame | null;
  /** The kind of the nearest frame that is no operator's. */
  readonly within: Frame['kind'];
  readonly name: string;
  /** How many of the reader's operands belong to the frames around it. */
  readonly base: number;
  /** The highest priority of the term that it waits for, and the priority of the one it makes. */
  readonly most: number;
  readonly priority: number;
  readonly start: number;
  readonly depth: number;
  /** How many operators have been applied to the term that it waits for. */
  grown: number;
}

/** The signs that are no operators between these brackets. */
export const SEPARATORS: Partial<Record<Frame['kind'], string>> = {
  arguments: ',',
  items: ',|',
  tail: ',|',
};

export const CLOSERS = { arguments: ')', group: ')', items: ']', tail: ']', braces: '}' };

const OPERANDS = new Set(['name', 'number', 'variable', 'quoted', 'text', 'symbol']);

export function startsOperand({ type }: Token): boolean {
  return OPERANDS.has(type);
}

export function isChain(name: string): boolean {
  return name === ',' || name === ';';
}

export function endsArgument({ type, text }: Token): boolean {
  return type === 'sign' && ',|)]'.includes(text);
}
