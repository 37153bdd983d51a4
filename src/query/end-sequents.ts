// The sequents that queries derive, each with the guide that suits it.
import { NetworkGuide } from '../inference/guide.js';
import type { Engine } from '../inference/infer.js';
import { withOf, type Goal } from '../logic/goal.js';
import type { Sequent } from '../logic/rules.js';
import { goalOf } from '../network/encode.js';
import type { Evidence, Network } from '../network/network.js';
import type { LazyEndSequent } from '../search/attempt.js';
import type { Strategy } from '../search/guide.js';
import { Numbering } from '../search/numbering.js';
import { rootNode } from '../search/node.js';
import { ProgramGuide } from '../search/program-guide.js';
import { few } from '../text/words.js';
import { showEvidence } from './events.js';

interface Setting {
  readonly strategy: Strategy;
  /** Set if the tables are a network's. */
  readonly engine?: Engine | null;
  /** Its name where a query has several derivations, such as "numerator". */
  readonly title?: string | null;
}

export function endSequentOf(
  build: () => Sequent,
  { strategy, engine, title = null }: Setting,
): LazyEndSequent {
  return function* () {
    const sequent = build();
    const root = rootNode(sequent);
    if (engine && strategy === 'guided')
      return { title, root, guide: () => new NetworkGuide(engine, sequent.goal) };
    const numbering = yield* Numbering.of(sequent.tables);
    return { title, root, guide: () => new ProgramGuide(numbering, sequent.goal, strategy) };
  };
}

/** The completed goal of some events, with `&` between them. */
export function endSequentOfEvents(
  events: readonly Evidence[],
  setting: Setting & { readonly engine: Engine },
): LazyEndSequent {
  const { network } = setting.engine;
  const goal = (): Goal => withOf(events.map((event) => goalOf(network, event)));
  return endSequentOf(() => ({ tables: network.tables, goal: goal() }), setting);
}

export function titleOf(network: Network, event: Evidence): string {
  return few(showEvidence(network, event), 4) || 'every world';
}
