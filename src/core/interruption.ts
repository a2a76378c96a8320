// Lets a long synchronous step, such as building a model or ordering a matrix, end at the time limit. The step only
// reports its work; it need not be handed the run, since nothing else can happen until it returns.
import type { Run } from "./run.js";

/** Operations of an inner loop between two readings of the clock: some hundredths of a second. Less always finishes. */
const WORK_BETWEEN_CHECKS = 1e7;

class Interruption extends Error {}

let current: { readonly run: Run; work: number } | undefined;

/** What `step` returns, or undefined if the run had to stop in the middle of it. */
export function interruptibly<T>(run: Run, step: () => T): T | undefined {
  const outer = current;
  current = { run, work: 0 };
  try {
    return step();
  } catch (error) {
    if (error instanceof Interruption) return undefined;
    throw error;
  } finally {
    current = outer;
  }
}

/** Counts work, in operations of an inner loop. Within `interruptibly` it abandons the step once the run must stop. */
export function checkpoint(work: number): void {
  if (!current || (current.work += work) < WORK_BETWEEN_CHECKS) return;
  current.work = 0;
  if (current.run.stopReason) throw new Interruption();
}
