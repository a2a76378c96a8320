import { Fields } from "../../core/fields.js";
import type { Result } from "../../core/result.js";
import { Run, type RunOptions } from "../../core/run.js";
import { sumOf } from "../../core/sum.js";
import { finding, listed, megawatts } from "../../core/wording.js";
import { maxNorm } from "../../linalg/vector.js";
import type { Grid } from "../../network/grid.js";
import type { Network } from "../../network/network.js";
import { FEASIBILITY_TOLERANCE } from "../solution/check.js";
import { diagnoseIslands } from "../convex/diagnosis.js";
import { generatorName } from "../dispatch/supply.js";
import { busList } from "../input/problems.js";
import { liveGrid } from "../input/prepare.js";
import { networkState, type NetworkState } from "../results/state.js";
import { findControls, withoutRemoteRegulation } from "./controls.js";
import { isOperable, solveFlow, type FlowOutcome } from "./solve.js";
import { withSwingSources } from "./swing-sources.js";

export interface PowerFlowOptions extends RunOptions {
  /** Let a generator at its reactive limit give up its voltage set point. Default false. */
  qLimits?: boolean;
}

/** Without an answer the figures are `null` and the tables empty. */
export interface PowerFlowResult extends Result, Omit<NetworkState, "lossMw"> {
  /** In the branches. */
  lossMw: number | null;
  /** The largest mismatch of a power balance, in per unit. */
  maxMismatch: number | null;
  iterations: number;
  /** The ids of the buses whose generators stand at a reactive limit and so hold no voltage. */
  limitedBuses: number[];
}

/** Solves the AC power flow at the network's set points by Newton's method. */
export async function solvePowerFlow(
  network: Network,
  options: PowerFlowOptions = {},
): Promise<PowerFlowResult> {
  const qLimits = new Fields(options, "", ["qLimits", "timeLimit", "signal", "onProgress"]).flag(
    "qLimits",
    false,
  );
  const run = new Run(options);
  const { grid, warnings } = run.building(() => liveGrid(withSwingSources(network)));
  const controls = findControls(grid);
  warnings.push(...controls.substitutes, ...controls.conflicts);
  const noAnswer = (status: Result["status"], message: string, iterations: number = 0): PowerFlowResult => ({
    ...{ status, message, lossMw: null, maxMismatch: null, iterations, limitedBuses: [] },
    ...{ buses: [], generators: [], branches: [], dcLines: [], warnings, seconds: run.seconds() },
  });
  const cutOff = diagnoseIslands(grid);
  if (cutOff) return noAnswer("infeasible", cutOff.message);
  const balanced = new Set([...controls.slacks.keys()].map((bus) => grid.islandOf[bus]));
  const adrift = grid.islands.find((_, k) => !balanced.has(k));
  if (adrift)
    return noAnswer("failed", `No generator balances the island of ${busList(grid, adrift.buses)}.`);

  let outcome = await solveFlow(grid, controls, qLimits, run);
  if (outcome.status === "failed" && outcome.unknowns.remote.size > 0) {
    const local = await solveFlow(grid, withoutRemoteRegulation(controls), qLimits, run);
    if (local.status !== "failed") {
      outcome = local;
      warnings.push(
        "No solution was found in which generators hold remote voltages, so each holds its own bus at its set point.",
      );
    }
  }
  const { status, point, flows, residuals, iterations, limits } = outcome;
  if (status === "stopped")
    return noAnswer(status, `The ${run.stopReason} came before the power flow converged.`, iterations);
  if (status === "failed") return noAnswer(status, describeDivergence(grid, outcome), iterations);
  if (!isOperable(grid, outcome)) {
    warnings.push(
      "A voltage is below 0.5 pu, or an angle across a branch beyond 90°: no network runs at this solution.",
    );
  }
  const outside = grid.generators.filter(
    ({ bus, qMin, qMax }, k) =>
      !limits.isUnlimited(bus) && Math.max(qMin - point.qg[k], point.qg[k] - qMax) > FEASIBILITY_TOLERANCE,
  );
  const lead =
    "Reactive output stays past its limit, at a PQ bus or the last regulated bus of an island, for";
  if (qLimits) warnings.push(...finding(lead, outside, (generator) => generatorName(grid, generator)));
  const state = networkState(grid, point, flows);
  warnings.push(
    ...finding(
      "A swing bus without a generator balances its island, with",
      state.generators.slice(network.generators.length),
      ({ bus, pMw, qMvar }) => `${megawatts(pMw)} and ${megawatts(qMvar ?? 0, "MVAr")} at bus ${bus}`,
    ),
  );
  return {
    status,
    maxMismatch: maxNorm(residuals),
    iterations,
    limitedBuses: [...limits.limited.keys()].sort((a, b) => a - b).map((bus) => grid.buses[bus].id),
    ...state,
    generators: state.generators.slice(0, network.generators.length),
    warnings,
    seconds: run.seconds(),
  };
}

function describeDivergence(
  { network, buses, generators, baseMva }: Grid,
  { unknowns, residuals, point, limits }: FlowOutcome,
): string {
  const at = (equation: number): number => (equation < 0 ? 0 : Math.abs(residuals[equation]) * baseMva);
  const worst = buses
    .map(({ id }, bus) => ({ id, mw: at(unknowns.angle[bus]), mvar: at(unknowns.magnitude[bus]) }))
    .sort((a, b) => Math.hypot(b.mw, b.mvar) - Math.hypot(a.mw, a.mvar))
    .slice(0, 3)
    .map(
      ({ id, mw, mvar }) =>
        `${Number(mw.toPrecision(4))} MW and ${Number(mvar.toPrecision(4))} MVAr at bus ${id}`,
    );
  const supply = sumOf(generators, ({ row }) => network.generators[row].pMw);
  const load = baseMva * sumOf(buses, ({ pLoad }) => pLoad);
  const lowest = point.vm.reduce((least, vm, bus) => (vm < point.vm[least] ? bus : least), 0);
  const limited = limits.limited.size > 0 ? " once reactive limits were applied" : "";
  return (
    `The power flow did not converge${limited}; the network may not carry this load. ` +
    `The set points give ${megawatts(supply)} for a load of ${megawatts(load)}. ` +
    `The closest point misses by ${listed(worst)}, and its lowest voltage is ${point.vm[lowest].toFixed(3)} pu at bus ${buses[lowest].id}.`
  );
}
