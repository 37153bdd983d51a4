// A query's search tree in any language, and how an endless one is cut to size.
import { counted } from '../text/words.js';
import type { Task } from '../util/task.js';

type Bindings = Readonly<Record<string, string>>;

/** A node, with the edge that leads to it. */
export interface TreeNode {
  readonly id: number;
  readonly parent: number | null;
  /** The goals that are left: `true` if there are none, and `…` for further branches. */
  readonly goal: string;
  /** `cut` is a branch that a cut removed, and `depth` one that was not followed. */
  readonly end: 'success' | 'failure' | 'cut' | 'depth' | null;
  /** What the step bound in the parent's goals. */
  readonly bindings?: Bindings;
  /** The line of the clause that it used; or else its table, or a word such as `else`. */
  readonly line?: number;
  readonly via?: string;
  /** The step's weight, unless that is 1. */
  readonly weight?: number;
  /** At a success: the query's variables, and the product of the weights above, unless that is 1. */
  readonly answer?: Bindings;
  readonly product?: number;
  /** Why it ends, where that is not plain. */
  readonly reason?: string;
}

export interface TreeResult {
  readonly kind: 'tree';
  /** Each before its children, and those in the order of the search. */
  readonly nodes: readonly TreeNode[];
  readonly notes: readonly string[];
}

export type Step = Omit<TreeNode, 'id' | 'parent' | 'end'>;

/** The most steps on a branch, branches at a node, and nodes in all. */
export interface Limits {
  readonly depth: number;
  readonly width: number;
  readonly nodes: number;
}

/** A node of a tree that is being searched. */
export class Branch {
  readonly children: Branch[] = [];
  end: TreeNode['end'] = null;

  constructor(
    public step: Step,
    readonly depth: number,
  ) {}

  close(end: TreeNode['end'], more: Partial<Step> = {}): void {
    this.end = end;
    this.step = { ...this.step, ...more };
  }
}

export class GrowingTree {
  readonly notes = new Set<string>();
  private readonly branches: Branch[] = [];

  constructor(readonly limits: Limits) {}

  /** The search should then stop, since this tree will not be used. */
  get isTooLarge(): boolean {
    return this.branches.length > this.limits.nodes;
  }

  get isWhole(): boolean {
    return !this.isTooLarge && this.branches.every(({ end }) => end !== 'depth');
  }

  /** Whether a greater depth would show more. */
  get reachesDepth(): boolean {
    return this.branches.some(({ end, depth }) => end === 'depth' && depth >= this.limits.depth);
  }

  add(parent: Branch | null, step: Step): Branch {
    const branch = new Branch(step, parent ? parent.depth + 1 : 0);
    parent?.children.push(branch);
    this.branches.push(branch);
    return branch;
  }

  /** If a node has all the branches that it may, adds one that stands for the rest. */
  closeIfFull(parent: Branch): boolean {
    const { width } = this.limits;
    if (parent.children.length < width) return false;
    this.add(parent, { goal: '…' }).close('depth');
    this.notes.add(`the tree is cut after ${counted(width, 'branch', 'branches')} of a node`);
    return true;
  }

  /** A leaf that nothing has closed is a dead end. */
  nodes(): TreeNode[] {
    const nodes: TreeNode[] = [];
    const visit = (
      { step: { goal, ...more }, end, children }: Branch,
      parent: number | null,
    ): void => {
      const id = nodes.length + 1;
      nodes.push({
        id,
        parent,
        goal,
        end: children.length > 0 ? null : (end ?? 'failure'),
        ...more,
      });
      for (const child of children) visit(child, id);
    };
    visit(this.branches[0], null);
    return nodes;
  }
}

/** Searches a query from its start, within the limits of an empty tree. */
export type Grow = (tree: GrowingTree) => Task<void>;

export const MOST_DEPTH = 500;

/**
 * With no depth given, a tree is drawn whole if it is within the first limits, and is otherwise cut
 * to the second.
 */
const WHOLE: Limits = { depth: 100, width: Infinity, nodes: 500 };
const PREVIEW: Limits = { depth: 8, width: 10, nodes: 60 };
const ASKED = { width: 40, nodes: 3000 };

/**
 * Grows a tree. If it has too many nodes, bisection finds a depth that fits, so that an endless
 * first branch does not crowd out the others.
 */
export function* searchTree(grow: Grow, depth: number | undefined): Task<TreeResult> {
  function* within(limits: Limits): Task<GrowingTree> {
    const tree = new GrowingTree(limits);
    yield* grow(tree);
    return tree;
  }
  let tree = yield* within(depth ? { ...ASKED, depth, width: Infinity } : WHOLE);
  if (depth ? tree.isTooLarge : !tree.isWhole) {
    const limits = depth ? { ...ASKED, depth } : PREVIEW;
    tree = yield* within(limits);
    if (tree.isTooLarge) {
      tree = yield* within({ ...limits, depth: 1, nodes: Infinity });
      for (let tooDeep = limits.depth; tree.limits.depth + 1 < tooDeep;) {
        const tried = yield* within({ ...limits, depth: (tree.limits.depth + tooDeep) >> 1 });
        if (tried.isTooLarge) tooDeep = tried.limits.depth;
        else tree = tried;
      }
    }
  }
  const notes = [...tree.notes];
  if (tree.reachesDepth) {
    const reached = tree.limits.depth;
    const advice =
      reached < (depth ?? 0)
        ? `, since a deeper one has over ${counted(ASKED.nodes, 'node')}`
        : reached < MOST_DEPTH
          ? `; tree(goal, depth=${Math.min(MOST_DEPTH, reached + 4)}). goes deeper`
          : '';
    notes.unshift(`the tree is cut at depth ${reached}${advice}`);
  }
  return { kind: 'tree', nodes: tree.nodes(), notes };
}
