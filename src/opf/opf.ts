import { Fields } from "../core/fields.js";
import type { Result } from "../core/result.js";
import { Run, type RunOptions } from "../core/run.js";
import {
  type ContingencySummary,
  readSecurity,
  type Security,
  SECURITY_OPTIONS,
  type SecurityOptions,
  summarizeOutages,
} from "../network/dc/contingencies.js";
import { DcFlows } from "../network/dc/flows.js";
import type { LimitPrice } from "../network/dc/limit-prices.js";
import type { Grid } from "../network/grid.js";
import type { Network } from "../network/network.js";
import { searchAc, type Unsolved } from "./ac/search.js";
import { acViolation } from "./solution/check.js";
import { solveConvex } from "./convex/solve.js";
import { diagnose, diagnoseIslands, type Diagnosis, type Verdict } from "./convex/diagnosis.js";
import { flowRules, solveSecure } from "./convex/secure.js";
import { dcPhysics, midlineFlows } from "./physics/dc.js";
import { socPhysics } from "./physics/soc.js";
import { opfGrid, type GridOptions } from "./input/prepare.js";
import { dcLimitPrices } from "./results/limit-prices.js";
import { dispatchTables, type DispatchTables } from "./results/priced.js";
import { isSolved, type DispatchSolution } from "./solution/solution.js";

export const OPF_MODELS = ["ac", "dc", "soc"] as const;
export type OpfModel = (typeof OPF_MODELS)[number];

export interface OpfOptions extends RunOptions, GridOptions, SecurityOptions {
  /** Default `ac`. */
  model?: OpfModel;
}

/** Without an answer the figures are `null` and the tables empty. */
export interface OpfResult extends Result, Omit<DispatchTables, "lossMw"> {
  model: OpfModel;
  /** In $/h, with the penalties of overloads. */
  cost: number | null;
  /** That part of it. Only with an `overloadPenalty`. */
  penaltyCost?: number;
  /** Under `dc`: each limit of the network that binds. */
  limitPrices?: LimitPrice[];
  contingencies?: ContingencySummary;
  lossMw: number | null;
  /** The largest violation of the model's own equations and limits, in per unit, by a separate check. */
  maxViolation: number | null;
  /** The same for the AC equations. Under `soc` it is small only where the relaxation is exact. */
  acViolation: number | null;
  iterations: number;
  /** Set where there is no dispatch and the cause is known. */
  diagnosis: Diagnosis | null;
}

/** The least-cost dispatch of a network, with its nodal prices. Under `ac` it is a local optimum. */
export async function solveOpf(network: Network, options: OpfOptions = {}): Promise<OpfResult> {
  const fields = new Fields(options, "", [
    "model",
    "tieLoadQ",
    ...SECURITY_OPTIONS,
    "timeLimit",
    "signal",
    "onProgress",
  ]);
  const model = fields.choice("model", OPF_MODELS, "ac");
  const tieLoadQ = fields.flag("tieLoadQ", false);
  const run = new Run(options);
  const { grid, warnings } = run.building(() => opfGrid(network, { tieLoadQ }));
  const asked = SECURITY_OPTIONS.find((option) => options[option] !== undefined && options[option] !== false);
  if (asked && model !== "dc") fields.fail(asked, "needs the dc model");
  const security = readSecurity(options, fields, network);
  const lossSolver = security.losses ? DcFlows.required(grid, "losses") : undefined;
  const outages = security.contingencies && summarizeOutages([grid], security.contingencies);
  warnings.push(...(outages?.warnings ?? []));
  const outcome = await solve(grid, model, asked && security, run);
  const { status, iterations } = outcome;
  if (!isSolved(outcome)) {
    return {
      status,
      message: outcome.verdict?.message ?? noAnswerMessage(outcome, run),
      model,
      ...{ cost: null, maxViolation: null, acViolation: null, iterations, lossMw: null },
      ...{ buses: [], generators: [], branches: [], dcLines: [], limits: [] },
      ...(model === "dc" && { limitPrices: [] }),
      ...(outages && { contingencies: outages.summary }),
      diagnosis: outcome.verdict?.diagnosis ?? null,
      warnings,
      seconds: run.seconds(),
    };
  }
  const reduced = outcome.prices
    ? "The solver stopped short of full accuracy: treat small price differences with care."
    : `The ${run.stopReason} ended the solve at a dispatch that is feasible but not yet the cheapest, so it has no prices.`;
  return {
    status,
    ...(status === "feasible" && { message: reduced }),
    model,
    cost: outcome.cost,
    maxViolation: outcome.maxViolation,
    acViolation:
      model === "ac" ? outcome.maxViolation : model === "soc" ? acViolation(grid, outcome.point) : null,
    iterations,
    ...dispatchTables(
      grid,
      outcome,
      model !== "dc",
      lossSolver && { solver: lossSolver, midlineFlows: midlineFlows(outcome.flows) },
    ),
    ...(options.overloadPenalty !== undefined && { penaltyCost: outcome.penaltyCost }),
    ...(model === "dc" && { limitPrices: dcLimitPrices(flowRules(grid, security), outcome) }),
    ...(outages && { contingencies: outages.summary }),
    diagnosis: null,
    warnings,
    seconds: run.seconds(),
  };
}

async function solve(
  grid: Grid,
  model: OpfModel,
  security: Security | undefined,
  run: Run,
): Promise<DispatchSolution | Unsolved> {
  const cutOff = diagnoseIslands(grid);
  if (cutOff) return { status: "infeasible", iterations: 0, verdict: cutOff };
  if (model === "ac") return searchAc(grid, run);
  const physics = model === "dc" ? dcPhysics : socPhysics;
  const outcome = security
    ? await solveSecure(grid, security, run)
    : { grid, physics, ...(await solveConvex(grid, physics, run)) };
  if (isSolved(outcome) || outcome.status === "stopped") return outcome;
  const found = await diagnose(outcome.grid, outcome.physics, run);
  const verdict = found && security ? qualified(found, security) : found;
  return {
    status: verdict?.diagnosis.proven
      ? "infeasible"
      : run.stopReason
        ? "stopped"
        : outcome.status === "unbounded"
          ? "unbounded"
          : "failed",
    iterations: outcome.iterations,
    verdict,
  };
}

/** Says what a verdict under contingencies or losses means, and what would give prices. */
function qualified({ message, diagnosis }: Verdict, { losses }: Security): Verdict {
  const notes = [
    losses && "That holds with the losses linearized at the last dispatch.",
    diagnosis.limits.some(({ kind }) => kind === "emergencyRating") &&
      "With --overload-penalty, overloads after an outage are priced instead of forbidden.",
  ];
  return { message: [message, ...notes.filter(Boolean)].join(" "), diagnosis };
}

function noAnswerMessage({ status }: Unsolved, run: Run): string {
  if (status === "stopped") return `The ${run.stopReason} came before a dispatch was found.`;
  if (status === "unbounded")
    return "The cost falls without end: give the generators and DC lines finite limits.";
  return "No dispatch was found, but none is ruled out: the solver did not converge.";
}
