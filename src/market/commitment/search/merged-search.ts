import { mergedBranchAndCut } from "./branch-and-cut.js";
import { wholeMarket } from "./counts.js";
import { LocalSearch } from "./local-search.js";
import { fixByRegret } from "./regrets.js";
import type { Relaxation } from "./relax.js";
import { Review } from "./review.js";
import { HUGE_BINARIES } from "./sizes.js";
import type { Search } from "./state.js";
import { NO_HEURISTICS } from "./sub-mip.js";
import { growTree, type TreeState } from "./tree.js";

/** The tree's work in a round of the local search, which takes about as long: some 4 s on an RTS-GMLC day. */
const ROUND_WORK = 2e8;
/** The local search alone goes on while so many rounds close this share of the gap. */
const [PATIENCE, PROGRESS] = [8, 0.03];
/** HiGHS's trial: its root, with the cuts, and a few nodes. */
const TRIAL_NODES = 20;
/** After a trial that HiGHS has lost, the tree need close only this share of the gap whenever its nodes double. */
const SLOW_PROGRESS = 0.03;

/**
 * Narrows the gap of a large market, as far as that is quicker than branch and cut on its single units: by
 * fixing binaries, and by branching on counts while a local search looks for schedules. Where the tree
 * `isSlow`, the local search first runs alone.
 */
export async function searchMerged(
  search: Search,
  root: Relaxation,
  isSlow: boolean,
  threads: number,
): Promise<void> {
  const local = new LocalSearch(search, threads);
  try {
    if (isSlow) await searchLocally(search, root, local);
    if (search.isOver || search.freeBinaries >= HUGE_BINARIES) return;
    search.fixings = await fixByRegret(search, root);
    await growBeside(search, root, local);
  } finally {
    local.end();
  }
}

async function searchLocally(search: Search, root: Relaxation, local: LocalSearch): Promise<void> {
  search.stage = "improving the schedule";
  const gaps: number[] = [];
  while (search.best && !search.isOver) {
    gaps.push(search.openGap);
    if (search.openGap > (1 - PROGRESS) * (gaps.at(-1 - PATIENCE) ?? Infinity)) return;
    await local.round(root.prices, root.fractions);
  }
}

/** The tree goes on while it closes the gap. HiGHS must then show that it does better. */
async function growBeside(search: Search, root: Relaxation, local: LocalSearch): Promise<void> {
  const review = new Review(search);
  let [mayTry, roundAt] = [true, 0];
  const goesOn = async ({ nodes, work, fractions }: TreeState): Promise<boolean> => {
    if (work >= roundAt) {
      await local.collect();
      local.launch(root.prices, fractions());
      roundAt = work + ROUND_WORK;
    }
    if (review.passes(nodes)) return true;
    if (!mayTry) return false;
    [mayTry, review.progress] = [false, SLOW_PROGRESS];
    const { bound } = search;
    // HiGHS's root will not match a tree that has come this far.
    if (bound - root.bound > (search.cost - bound) / 2) return true;
    await mergedBranchAndCut(search, wholeMarket(search, true), {
      ...NO_HEURISTICS,
      mip_max_nodes: TRIAL_NODES,
    });
    search.stage = "branch and bound";
    return search.bound === bound;
  };
  search.stage = "branch and bound";
  await growTree(search, wholeMarket(search, true), goesOn);
  await local.collect();
}
