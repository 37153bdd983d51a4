// What grammar.ne builds. A number in a tree is the position of a token, so token lists with the
// same kinds of token in the same order can share one tree.

export interface AtomTree {
  readonly kind: 'atom';
  readonly name: number;
  readonly value: number | null;
}

export interface GuardTree {
  readonly kind: 'guard';
  readonly at: number;
}

interface CopiesTree<T> {
  readonly kind: 'copies';
  readonly of: T;
  readonly count: number | null;
}

export type QuestionTree =
  | AtomTree
  | GuardTree
  | CopiesTree<QuestionTree>
  | { readonly kind: 'and' | 'with'; readonly parts: QuestionTree[] }
  | { readonly kind: 'list'; readonly at: number; readonly parts: QuestionTree[] }
  | { readonly kind: 'given'; readonly goal: QuestionTree; readonly evidence: QuestionTree }
  | { readonly kind: 'call'; readonly name: number; readonly argument: QuestionTree };

export interface MethodTree {
  readonly kind: 'method';
  readonly weight: number | null;
  readonly head: CopiesTree<AtomTree>[];
  readonly body: (CopiesTree<AtomTree> | GuardTree)[];
}

export type ClauseTree =
  | MethodTree
  | { readonly kind: 'table'; readonly name: number }
  | {
      readonly kind: 'node';
      readonly name: number;
      readonly values: number[] | null;
      readonly parents: number[];
      readonly family: QuestionTree | null;
    }
  | { readonly kind: 'directive' | 'query'; readonly question: QuestionTree };

export interface RowTree {
  readonly labels: number[];
  readonly weights: number[];
}

/** A token as nearley sees it. */
export interface Terminal {
  readonly type: string;
  readonly text: string;
  readonly position: number;
}

interface Link<T> {
  readonly before: Link<T> | null;
  readonly last: T;
}

type Atoms = CopiesTree<AtomTree>[];
type _ = unknown;

function unroll<T>(link: Link<T>): T[] {
  const items: T[] = [];
  for (let at: Link<T> | null = link; at; at = at.before) items.push(at.last);
  return items.reverse();
}

/** nearley runs a rule's action at every prefix of a list, so long lists are unrolled on demand. */
function group(kind: 'and' | 'with', link: Link<QuestionTree>): QuestionTree {
  if (!link.before) return link.last;
  let parts: QuestionTree[] | undefined;
  return {
    kind,
    get parts() {
      return (parts ??= unroll(link));
    },
  };
}

export const first = <T>([last]: [T]): Link<T> => ({ before: null, last });
export const next = <T>([before, , last]: [Link<T>, _, T]): Link<T> => ({ before, last });
export const second = <T>([, item]: [_, T]): T => item;
export const third = <T>([, , item]: [_, _, T]): T => item;
export const position = ([token]: [Terminal]): number => token.position;
export const secondPosition = ([, token]: [_, Terminal]): number => token.position;

const listed = <T>(link: Link<T> | null): T[] => (link ? unroll(link) : []);

export const atom = ([name, , value]: [number, _, number?]): AtomTree => ({
  kind: 'atom',
  name,
  value: value ?? null,
});

export const path = ([token]: [Terminal]): AtomTree => atom([token.position, null]);

export const copies = <T>([of, count]: [T, number | null]): CopiesTree<T> => ({
  kind: 'copies',
  of,
  count,
});

type AtomLink = Link<Atoms[number]>;

export const method = ([weight, head, body]: [
  number | null,
  AtomLink,
  Link<MethodTree['body'][number]> | null,
]): MethodTree => ({
  kind: 'method',
  weight,
  head: unroll(head),
  body: listed(body),
});

export const none = (): null => null;

export const table = ([, , name]: [_, _, number]): ClauseTree => ({ kind: 'table', name });

export const node = ([, name, values, parents, family]: [
  _,
  number,
  Link<number> | null,
  Link<number> | null,
  QuestionTree | null,
]): ClauseTree => ({
  kind: 'node',
  name,
  values: values && unroll(values),
  parents: listed(parents),
  family,
});

export const rootRow = ([weights]: [Link<number>]): RowTree => ({
  labels: [],
  weights: unroll(weights),
});

export const row = ([labels, , weights]: [Link<number>, _, Link<number>]): RowTree => ({
  labels: unroll(labels),
  weights: unroll(weights),
});

export const directive = ([, question]: [_, QuestionTree]): ClauseTree => ({
  kind: 'directive',
  question,
});

export const query = ([, question]: [_, QuestionTree]): ClauseTree => ({ kind: 'query', question });

export const given = ([goal, , evidence]: [QuestionTree, _, QuestionTree]): QuestionTree => ({
  kind: 'given',
  goal,
  evidence,
});

export const and = ([link]: [Link<QuestionTree>]): QuestionTree => group('and', link);
export const either = ([link]: [Link<QuestionTree>]): QuestionTree => group('with', link);

export const brackets = ([open, link]: [Terminal, Link<QuestionTree>]): QuestionTree => ({
  kind: 'list',
  at: open.position,
  parts: unroll(link),
});

export const call = ([name, , argument]: [Terminal, _, QuestionTree]): QuestionTree => ({
  kind: 'call',
  name: name.position,
  argument,
});

export const guard = ([token]: [Terminal]): GuardTree => ({ kind: 'guard', at: token.position });
