import type { Run } from "../../../core/run.js";
import type { Outcome } from "../../model/outcome.js";
import type { Problem } from "../../model/problem.js";
import { DEFAULT_GAP, type SearchOptions } from "../../model/search-options.js";
import { branchAndCut } from "./branch-and-cut.js";
import { meritOrderCommitment } from "./merit-order.js";
import { relax, type Relaxation } from "./relax.js";
import { rinsNeighbourhood } from "./rins.js";
import { nearestCommitment, roundBinaries } from "./round.js";
import { Search } from "./state.js";
import { growTree } from "./tree.js";

/** A market with at most so many free binaries is small. By default it is solved exactly, if that is quick. */
const SMALL_BINARIES = 200;
/** One with more than so many starts from the merit order, with one of these shares of spare capacity. */
const LARGE_BINARIES = 1000;
const MARGINS = [0.08, 0.25];
/** What counts as quick, in nodes times the units and buses of all periods. */
const EXACT_WORK = 400_000;
/** Our tree leaves a market to HiGHS's cuts unless it closes this share of the gap whenever its nodes double. */
const PROGRESS = 0.2;
const FIRST_REVIEW = 150;
/** HiGHS needs minutes for the root of a market with more free binaries, so the neighbourhoods are its best hope. */
const HUGE_BINARIES = 8000;
/** Above this gap, a neighbourhood that gained little was more likely too small than the schedule good. */
const FAIR_GAP = 0.005;

/** The neighbourhoods that are searched for a better schedule: the binaries that each frees, and as many nodes. */
const NEIGHBOURHOOD_SIZES = [300, 600, 1200];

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
  const freeBinaries = search.fixings.flat().filter((fixing) => fixing === null).length;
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
    await improve(search, root, freeBinaries);
    await prove(search, freeBinaries, gap);
  }

  const { best, bound, isClosed } = search;
  if (best) return { ...best, status: isClosed ? "optimal" : "feasible", lowerBound: bound };
  if (root?.status === "unbounded") return { status: "unbounded" };
  return { status: bound === Infinity ? "infeasible" : run.stopReason ? "stopped" : "failed" };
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

async function improve(search: Search, root: Relaxation, freeBinaries: number): Promise<void> {
  search.stage = "improving the schedule";
  const prices = search.problem.requirements.ofKind("energy", root.prices).flat();
  search.typicalPrice = prices.reduce((sum, price) => sum + Math.abs(price), 0) / prices.length || 1;
  for (const size of NEIGHBOURHOOD_SIZES) {
    if (search.isOver || freeBinaries < 1.5 * size) return;
    const before = search.openGap;
    await growTree(search, rinsNeighbourhood(search, root, size), (count) => count < size);
    const isStalled = search.openGap > (1 - PROGRESS) * before;
    if (isStalled && search.openGap < FAIR_GAP && freeBinaries < HUGE_BINARIES) return;
  }
}

/** Searches the whole market until its bound is within the gap. HiGHS has no cones, so `soc` stays in our tree. */
async function prove(search: Search, freeBinaries: number, gap: number): Promise<void> {
  const { market, model, nodes, resources } = search.problem;
  const isConic = model === "soc";
  const size = market.periods * (resources.length + (isConic ? 10 : 1) * nodes.length);
  let review = { count: FIRST_REVIEW, gap: search.openGap };
  const goesOn = (count: number): boolean => {
    if (count * size > EXACT_WORK) search.aimAt(gap);
    if (isConic || count < review.count || search.gap < gap) return true;
    const isClosing = search.openGap < (1 - PROGRESS) * review.gap;
    review = { count: 2 * count, gap: search.openGap };
    return isClosing;
  };
  search.stage = "branch and bound";
  if (isConic || freeBinaries <= LARGE_BINARIES)
    await growTree(search, { fixings: search.fixings, isWholeMarket: true }, goesOn);
  search.aimAt(gap);
  if (!isConic) await branchAndCut(search);
}

async function onlyCommitment(search: Search): Promise<Outcome> {
  const verdict = await search.consider(search.fixings.map((own) => own.map((fixing) => fixing === true)));
  if (search.best) return { ...search.best, status: "optimal", lowerBound: search.cost };
  if (verdict === "infeasible" || verdict === "unbounded") return { status: verdict };
  return { status: search.run.stopReason ? "stopped" : "failed" };
}
