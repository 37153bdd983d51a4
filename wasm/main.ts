// What every thread runs, in AssemblyScript. A job is a number of chunks, which threads take in turn.
import { annealChain } from './anneal';
import { DONE, KIND, LEFT, PRODUCT } from '../src/parallel/layout';
import { multiplyChunk } from './product';

/** Looks for work this often before it sleeps: waking takes longer than the gap between two products. */
const SPINS = 200000;

/** Does one chunk of the job, and says whether there was one. */
export function help(): bool {
  let left = atomic.load<i32>(LEFT);
  while (left > 0) {
    const found = atomic.cmpxchg<i32>(LEFT, left, left - 1);
    if (found == left) {
      if (load<i32>(KIND) == PRODUCT) multiplyChunk(left - 1);
      else annealChain(left - 1);
      atomic.add<i32>(DONE, 1);
      return true;
    }
    left = found;
  }
  return false;
}

/** Waits until there may be a chunk. False once the threads are to end. */
export function rest(): bool {
  for (let spin = 0; spin < SPINS && atomic.load<i32>(LEFT) == 0; spin++);
  memory.atomic.wait32(LEFT, 0, -1);
  return atomic.load<i32>(LEFT) >= 0;
}
