import { hasAnswer } from "../../../core/result.js";
import type { Run } from "../../../core/run.js";
import type { Outcome } from "../../model/outcome.js";
import type { Problem } from "../../model/problem.js";
import { DEFAULT_GAP, type SearchOptions } from "../../model/search-options.js";
import { branchAndCut, mergedBranchAndCut } from "./branch-and-cut.js";
import { Counts, wholeMarket } from "./counts.js";
import { raiseToHull } from "./hull-bound.js";
import { searchMerged } from "./merged-search.js";
import { meritOrderCommitment } from "./merit-order.js";
import { fixByRegret } from "./regrets.js";
import { relax, type Relaxation } from "./relax.js";
import { Review } from "./review.js";
import { rinsNeighbourhood } from "./rins.js";
import { nearestCommitment, roundBinaries } from "./round.js";
import { HUGE_BINARIES, LARGE_BINARIES, SMALL_BINARIES } from "./sizes.js";
import { Search } from "./state.js";
import { growTree } from "./tree.js";

/** A large market starts from the merit order, with one of these shares of spare capacity. */
const MARGINS = [0.08, 0.25];
/** What counts as quick for a small market, in nodes times the units and buses of all periods. */
const EXACT_WORK = 400_000;
/** Below this gap the tree and the local search gain more than a larger neighbourhood, on the RTS-GMLC days. */
const FAIR_GAP = 0.01;

/** The neighbourhoods that are searched for a better schedule: the binaries that each frees, and as many nodes. */
const NEIGHBOURHOOD_SIZES = [300, 600, 1200];

/** HiGHS may have to search again on single units, so merging must save it this share of the free units. */
const WORTH_MERGING = 0.25;

/** From these fractions on a binary is rounded up: first the cheaper guess, then safer ones. */
const THRESHOLDS = [0.3, 0.02, -Infinity];

/** Finds the least-cost commitment of any market. `known` is a bound that has been proven already. */
export async function searchCommitment(
  problem: Problem,
  options: SearchOptions,
  run: Run,
  known: number = -Infinity,
): Promise<Outcome> {
  const search = new Search(problem, run);
  const { freeBinaries } = search;
  if (freeBinaries === 0) return onlyCommitment(search);
  const gap = options.gapPercent === undefined ? DEFAULT_GAP : options.gapPercent / 100;
  search.aimAt(freeBinaries <= SMALL_BINARIES && options.gapPercent === undefined ? 0 : gap);
  search.raiseBound(known);

  // In a small market a mere guess saves no time, and it would decide between equally good commitments.
  if (options.hint && (freeBinaries > SMALL_BINARIES || known > -Infinity))
    await search.consider(nearestCommitment(search, options.hint));
  // A large relaxation takes a while, and a stop in that time should still have a schedule to give.
  for (const margin of freeBinaries > LARGE_BINARIES && problem.market.periods > 1 ? MARGINS : []) {
    if (!search.best && !search.isOver) await search.consider(meritOrderCommitment(search, margin));
  }
  // Building a large relaxation takes seconds, which a run that has ended does not have.
  const root = (await run.shouldStop()) ? undefined : await relaxRoot(search);
  if (root?.status === "infeasible" && search.best === undefined) return { status: "infeasible" };
  if (root) {
    if ((await roundRoot(search, root)) === "unbounded") return { status: "unbounded" };
    await closeGap(search, root, gap, options.threads ?? 1);
  }

  const { best, bound, isClosed } = search;
  if (best) {
    const solved = root && hasAnswer(root.status) ? root : undefined;
    return { ...best, status: isClosed ? "optimal" : "feasible", lowerBound: bound, root: solved };
  }
  if (root?.status === "unbounded") return { status: "unbounded" };
  return { status: bound === Infinity ? "infeasible" : run.stopReason ? "stopped" : "failed" };
}

/** All that follows the first schedule. HiGHS has no cones, so `soc` stays in the plain tree. */
async function closeGap(search: Search, first: Relaxation, gap: number, threads: number): Promise<void> {
  const { freeBinaries } = search;
  const isConic = search.problem.model === "soc";
  const [isSmall, isLarge] = [freeBinaries <= SMALL_BINARIES, freeBinaries > LARGE_BINARIES];
  const isHuge = freeBinaries >= HUGE_BINARIES;
  const root = isConic || isSmall || isHuge ? first : await raiseToHull(search, first);
  if (root !== first) await roundRoot(search, root);
  // A tree on the whole market would start from the weaker bound, and take long to catch up.
  const isTreeSlow = isHuge || (isLarge && root !== first);
  await improve(search, root, isTreeSlow);
  if (isLarge && !isConic) await searchMerged(search, root, isTreeSlow, threads);
  else await growPlainTree(search, gap);
  if (isConic || search.isOver) return;
  if (!isSmall) {
    search.fixings = await fixByRegret(search, root);
    const counts = wholeMarket(search, true);
    if (counts.mergedShare >= WORTH_MERGING) await mergedBranchAndCut(search, counts);
  }
  await branchAndCut(search);
}

async function relaxRoot(search: Search): Promise<Relaxation> {
  search.stage = "relaxation";
  const root = await relax(search);
  // The first iterates of a relaxation that was stopped give a bound that is valid, but says nothing.
  if (root.status !== "stopped" || root.bound > search.cost - Math.abs(search.cost))
    search.raiseBound(root.bound);
  return root;
}

async function roundRoot(search: Search, root: Relaxation): Promise<"unbounded" | undefined> {
  search.stage = "first schedule";
  for (const threshold of THRESHOLDS) {
    if (search.isOver) break;
    if ((await search.consider(roundBinaries(search, root.fractions, threshold))) === "unbounded")
      return "unbounded";
  }
  return undefined;
}

/** Dives in ever larger neighbourhoods. Unless `isBestHope`, they end at a fair gap. */
async function improve(search: Search, root: Relaxation, isBestHope: boolean): Promise<void> {
  const { freeBinaries } = search;
  search.stage = "improving the schedule";
  const prices = search.problem.requirements.ofKind("energy", root.prices).flat();
  search.typicalPrice = prices.reduce((sum, price) => sum + Math.abs(price), 0) / prices.length || 1;
  for (const size of NEIGHBOURHOOD_SIZES) {
    if (search.isOver || freeBinaries < 1.5 * size) return;
    const counts = new Counts(search, rinsNeighbourhood(search, root, size), false);
    await growTree(search, counts, ({ nodes }) => nodes < size);
    if (!isBestHope && search.openGap < FAIR_GAP) return;
  }
}

/** Branches on single units. */
async function growPlainTree(search: Search, gap: number): Promise<void> {
  const { market, model, nodes, resources } = search.problem;
  const isConic = model === "soc";
  const size = market.periods * (resources.length + (isConic ? 10 : 1) * nodes.length);
  const review = new Review(search);
  const counts = wholeMarket(search, false);
  search.stage = "branch and bound";
  await growTree(search, counts, (tree) => {
    if (tree.nodes * size > EXACT_WORK) search.aimAt(gap);
    return isConic || search.gap < gap || review.passes(tree.nodes);
  });
  search.aimAt(gap);
}

async function onlyCommitment(search: Search): Promise<Outcome> {
  const verdict = await search.consider(search.fixings.map((own) => own.map((fixing) => fixing === true)));
  if (search.best) return { ...search.best, status: "optimal", lowerBound: search.cost };
  if (verdict === "infeasible" || verdict === "unbounded") return { status: verdict };
  return { status: search.run.stopReason ? "stopped" : "failed" };
}
