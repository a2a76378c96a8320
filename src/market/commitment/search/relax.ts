import { hasAnswer, type Status } from "../../../core/result.js";
import { Run } from "../../../core/run.js";
import { certifyBound, certifyInfeasible } from "../../../solver/certificate.js";
import { solveScaled } from "../../../solver/conic/scaled.js";
import { formulate } from "../../formulation/formulate.js";
import { watchAllIntact, watchBroken } from "../../formulation/lazy-limits.js";
import { lossPointsAt } from "../../formulation/losses.js";
import { pricesAt } from "../../formulation/prices.js";
import { solveSifted } from "../../formulation/sifting.js";
import type { Problem } from "../../model/problem.js";
import type { Prices } from "../../model/requirement.js";
import type { Fixings } from "../../model/resource.js";
import type { Schedule } from "../../model/schedule.js";
import type { Search } from "./state.js";

/** By resource and binary, from 0 to 1. */
export type Fractions = readonly (readonly number[])[];

export interface Relaxation {
  readonly status: Status;
  readonly fractions: Fractions;
  readonly prices: Prices;
  readonly dispatch: () => Schedule;
  /** On the cost of any schedule within the restriction. */
  readonly bound: number;
}

/** The share of the time left that a relaxation may take. The rest is for a schedule from its last point. */
const TIME_SHARE = 0.6;
/** Times the dearest offer. */
const PENALTY = 100;
/** An interior point is no more exact than this, and a relaxation need not keep its limits more exactly. */
const NEARLY_KEPT_MW = 0.05;
/** Further limits are not worth a round once the last ones raised the bound by less than this share of the gap. */
const LEAST_GAIN = 0.05;
/** The first tangent has no losses at all, and the second is near enough. */
const LOSS_ROUNDS = 1;

/** Solves the market, or a restriction of it, with its free binaries free to be fractional. */
export async function relax(search: Search, fixings?: readonly Fixings[]): Promise<Relaxation> {
  const { problem } = search;
  const relaxation = await solveRelaxed(search, problem, fixings);
  if (relaxation.status !== "failed" || problem.penalty !== undefined) return relaxation;
  // A barely infeasible program is the hardest to solve. Its elastic form is a relaxation too, and has an interior.
  const offers = problem.resources.flatMap((resource) => resource.offerPrices());
  const penalty = PENALTY * offers.reduce((most, offer) => Math.max(most, Math.abs(offer)), 1);
  return solveRelaxed(search, { ...problem, penalty }, fixings);
}

/** Each round adds the limits that the last one broke. Every round's bound is valid, so time may end them. */
async function solveRelaxed(
  search: Search,
  problem: Problem,
  fixings?: readonly Fixings[],
): Promise<Relaxation> {
  const { run } = search;
  const timeLimit = TIME_SHARE * run.remainingSeconds;
  const inner = new Run({ signal: run.signal, timeLimit, onProgress: () => search.report() });
  let last: Relaxation | undefined;
  for (let round = 0; ; round++) {
    const started = inner.elapsedSeconds;
    const { flowsMw, isComplete, ...relaxation } = await solveOnce(search, problem, fixings, inner);
    if (relaxation.status === "unbounded" && watchAllIntact(problem)) continue;
    if (last && (relaxation.status === "stopped" || relaxation.status === "failed")) return last;
    if (!hasAnswer(relaxation.status)) return relaxation;
    const gain = relaxation.bound - (last?.bound ?? -Infinity);
    last = { ...relaxation, bound: Math.max(relaxation.bound, last?.bound ?? -Infinity) };
    const added = await watchBroken(problem, flowsMw, run, NEARLY_KEPT_MW);
    // Losses are linearized at the best dispatch, and while there is none, at the relaxation's own flows.
    const { network } = problem;
    const movesLosses = network?.lossPoints && !search.best && round < LOSS_ROUNDS;
    if (movesLosses) network.lossPoints = lossPointsAt(problem, flowsMw() ?? []);
    const isWorthMore =
      movesLosses || !isComplete || (added && gain > LEAST_GAIN * search.gap * Math.abs(last.bound));
    if (!isWorthMore || inner.remainingSeconds < inner.elapsedSeconds - started) return last;
  }
}

async function solveOnce(
  search: Search,
  problem: Problem,
  fixings: readonly Fixings[] | undefined,
  inner: Run,
): Promise<Relaxation & { flowsMw: () => Float64Array[] | undefined; isComplete: boolean }> {
  const { run } = search;
  const formulation = run.building(() => formulate(problem, { fixings, hasCuts: true }));
  formulation.network?.boundOverloads();
  const program = run.building(() => formulation.model.compile());
  const tolerance = Math.min(1e-5, Math.max(1e-9, search.gap / 300));
  const { solution, isComplete } = await solveSifted(problem, formulation.shedding, program, (sifted) =>
    solveScaled(sifted, { run: inner, tolerance }),
  );
  const { status, x, duals, dualObjective, error } = solution;
  const flowsMw = (): Float64Array[] | undefined => formulation.network?.flowsMwAt(x);
  const fractions = problem.resources.map((_, k) => formulation.binariesAt(k, x));
  const point = {
    status,
    fractions,
    flowsMw,
    dispatch: () => formulation.scheduleAt(x),
    isComplete,
    prices: pricesAt(problem, formulation.rows, (row) => duals[row]),
  };
  if (status === "infeasible" && problem.model !== "soc" && !certifyInfeasible(program, duals)) {
    return { ...point, status: "failed", bound: -Infinity };
  }
  if (status === "infeasible" || status === "unbounded") return { ...point, bound: -Infinity };
  // The box of the `soc` physics holds the AC points, but not all of the relaxed ones that this market allows.
  const certified = problem.model === "soc" ? -Infinity : certifyBound(program, duals, x);
  const estimate =
    hasAnswer(status) && isComplete ? dualObjective - 10 * error * Math.abs(dualObjective) : -Infinity;
  if (fixings === undefined && hasAnswer(status)) search.learn(formulation, x);
  return { ...point, bound: certified > -Infinity ? certified : estimate };
}
