import { hasAnswer, type Status } from "../../../core/result.js";
import { Run } from "../../../core/run.js";
import { certifyBound, certifyInfeasible } from "../../../solver/certificate.js";
import { solveScaled } from "../../../solver/scaled.js";
import { formulate, pricesAt } from "../../formulation/formulate.js";
import type { Problem } from "../../model/problem.js";
import type { Prices } from "../../model/requirement.js";
import type { Fixings } from "../../model/resource.js";
import type { Search } from "./state.js";

/** By resource and binary, from 0 to 1. */
export type Fractions = readonly (readonly number[])[];

export interface Relaxation {
  readonly status: Status;
  readonly fractions: Fractions;
  readonly prices: Prices;
  /** On the cost of any schedule within the restriction. */
  readonly bound: number;
}

/** The share of the time left that a relaxation may take. The rest is for a schedule from its last point. */
const TIME_SHARE = 0.6;
/** Times the dearest offer. */
const PENALTY = 100;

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

async function solveRelaxed(
  search: Search,
  problem: Problem,
  fixings?: readonly Fixings[],
): Promise<Relaxation> {
  const { run } = search;
  const formulation = run.building(() => formulate(problem, { fixings }));
  const program = run.building(() => formulation.model.compile());
  const tolerance = Math.min(1e-5, Math.max(1e-9, search.gap / 300));
  const timeLimit = TIME_SHARE * run.remainingSeconds;
  const inner = new Run({ signal: run.signal, timeLimit, onProgress: () => search.report() });
  const { status, x, duals, dualObjective, error } = await solveScaled(program, { run: inner, tolerance });
  const fractions = problem.resources.map((_, k) => formulation.binariesAt(k, x));
  const point = { status, fractions, prices: pricesAt(problem, formulation.rows, (row) => duals[row]) };
  if (status === "infeasible" && problem.model !== "soc" && !certifyInfeasible(program, duals)) {
    return { ...point, status: "failed", bound: -Infinity };
  }
  if (status === "infeasible" || status === "unbounded") return { ...point, bound: -Infinity };
  // The box of the `soc` physics holds the AC points, but not all of the relaxed ones that this market allows.
  const certified = problem.model === "soc" ? -Infinity : certifyBound(program, duals, x);
  const estimate = hasAnswer(status) ? dualObjective - 10 * error * Math.abs(dualObjective) : -Infinity;
  if (fixings === undefined && hasAnswer(status)) search.learn(formulation, x);
  return { ...point, bound: certified > -Infinity ? certified : estimate };
}
