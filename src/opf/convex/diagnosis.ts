import type { Run } from "../../core/run.js";
import { hasAnswer } from "../../core/result.js";
import { sumOf } from "../../core/sum.js";
import { listed, megawatts } from "../../core/wording.js";
import type { Grid } from "../../network/grid.js";
import { certifyBound, certifyInfeasible } from "../../solver/certificate.js";
import type { ConicSolution } from "../../solver/conic/solution.js";
import { solveConic } from "../../solver/conic/solve.js";
import { Expression } from "../../solver/expression.js";
import { Model } from "../../solver/model.js";
import type { ConicProgram } from "../../solver/program.js";
import { FEASIBILITY_TOLERANCE } from "../solution/check.js";
import { addOperation, type Dispatch } from "../dispatch/dispatch.js";
import { addRelief } from "../dispatch/relief.js";
import { busList } from "../input/problems.js";
import {
  type Flows,
  loadInjections,
  type Physics,
  type Powers,
  type PrimalDual,
} from "../physics/physics.js";
import { unsuppliedIslands } from "../input/prepare.js";
import { bindingLimits, type BindingLimit } from "../results/limits.js";
import { dispatchPrices, PRICE_TRACE } from "../solution/solution.js";

/** What a bus lacks at the closest point. A negative figure is a surplus. */
export interface BusShortfall {
  id: number;
  shortfallMw: number;
  shortfallMvar: number;
}

/** Why there is no dispatch: how far the closest point is from balance, and what holds it back. */
export interface Diagnosis {
  /** Whether a certificate shows that no dispatch exists. Otherwise none was found. */
  proven: boolean;
  shortfallMw: number;
  surplusMw: number;
  shortfallMvar: number;
  surplusMvar: number;
  /** Those out of balance, the worst first. */
  buses: BusShortfall[];
  limits: BindingLimit[];
}

export interface Verdict {
  readonly message: string;
  readonly diagnosis: Diagnosis;
}

/** Relief below this, in per unit or as a share of all relief, is the solver's noise. */
const LEAST_RELIEF = 1e-7;
const LEAST_RELIEF_SHARE = 1e-6;
/** A limit is a cause if easing it saves at least this much relief for each per unit. */
const LEAST_EFFECT = 1e-4;

/** Load in an island that nothing feeds, not even a negative conductance or resistance. This needs no solver. */
export function diagnoseIslands(grid: Grid): Verdict | undefined {
  const { baseMva } = grid;
  const load = (buses: readonly number[]): number => baseMva * sumOf(buses, (bus) => grid.buses[bus].pLoad);
  const active = new Set(grid.branches.filter(({ resistance }) => resistance < 0).map(({ from }) => from));
  const isPassive = (bus: number): boolean => grid.buses[bus].conductance >= 0 && !active.has(bus);
  const cut = unsuppliedIslands(grid).filter(({ buses }) => load(buses) > 0 && buses.every(isPassive));
  if (cut.length === 0) return undefined;
  const buses = cut
    .flatMap((island) => island.buses.map((bus) => grid.buses[bus]))
    .map(({ id, pLoad, qLoad }) => ({ id, shortfallMw: pLoad * baseMva, shortfallMvar: qLoad * baseMva }));
  const islands = cut.map(({ buses }) => `${megawatts(load(buses))} at ${busList(grid, buses)}`);
  return {
    message: `Proven infeasible: load is cut off from every generator: ${listed(islands, 5)}.`,
    diagnosis: tally(true, buses, [], 0),
  };
}

interface SolvedRelief<F extends Flows> {
  readonly model: Model;
  readonly injections: Powers;
  readonly relief: Powers;
  readonly dispatch: Dispatch<F>;
  readonly program: ConicProgram;
  readonly solution: ConicSolution;
}

/** Minimizes the relief that the balances need. */
export async function solveRelief<F extends Flows>(
  grid: Grid,
  physics: Physics<F>,
  run: Run,
): Promise<SolvedRelief<F>> {
  const model = new Model();
  const injections = loadInjections(grid, physics);
  const relief = addRelief(model, grid, injections, 1);
  const dispatch = addOperation(model, grid, physics, injections);
  const program = model.compile();
  const solution = await solveConic(program, { run, stage: "search for the cause" });
  return { model, injections, relief, dispatch, program, solution };
}

/**
 * Looks for a proof that the physics, or the AC model that it relaxes, allows no dispatch. It minimizes the
 * relief that the balances need; the duals of a positive minimum are the certificate. Where absent limits
 * leave no box to certify them over, the verdict gives that relief unproven.
 */
export async function diagnose(grid: Grid, physics: Physics, run: Run): Promise<Verdict | undefined> {
  const cutOff = diagnoseIslands(grid);
  if (cutOff) return cutOff;
  const { model, injections, relief, dispatch, program, solution } = await solveRelief(grid, physics, run);
  if (solution.status === "infeasible") {
    if (!certifyInfeasible(program, solution.duals)) return undefined;
    const size = solution.duals.reduce((most, dual) => Math.max(most, Math.abs(dual)), 0);
    const [duals, reducedCosts] = [solution.duals, solution.reducedCosts].map((ray) =>
      ray.map((dual) => dual / size),
    );
    const limits = causes(grid, dispatch, {
      x: new Float64Array(reducedCosts.length).fill(1),
      duals,
      reducedCosts,
    });
    const message = `Proven infeasible: the network's limits contradict each other, whatever the loads.${naming(limits)}`;
    return { message, diagnosis: tally(true, [], limits, 0) };
  }
  const proven =
    certifyBound(program, solution.duals) > 0 || (!physics.reactive && missesTotal(grid, model, injections));
  if (!proven && !(hasAnswer(solution.status) && solution.dualObjective > FEASIBILITY_TOLERANCE))
    return undefined;
  if (!hasAnswer(solution.status)) {
    return {
      message: "Proven infeasible. The search for the cause ended early.",
      diagnosis: tally(true, [], [], 0),
    };
  }
  const diagnosis = readRelief(grid, dispatch, relief, solution, proven);
  const lead = physics.reactive ? "Even the relaxed network" : "At best the network";
  const finding = proven
    ? "Proven infeasible."
    : "No dispatch was found. A proof that none exists needs limits on all outputs, voltages and flows.";
  return { message: `${finding} ${lead} ${describeShortfall(diagnosis)}`, diagnosis };
}

/** Whether an island's supply cannot add up to its load. Without losses that is a proof, and it needs no flows. */
function missesTotal({ buses, islands }: Grid, model: Model, injections: Powers): boolean {
  return islands.some((island) => {
    const total = new Expression();
    for (const bus of island.buses) total.add(injections.p[bus]).addConstant(-buses[bus].conductance);
    const [least, most] = model.range(total);
    return Math.max(least, -most) > FEASIBILITY_TOLERANCE;
  });
}

/** The diagnosis in a solution that minimizes relief. */
export function readRelief(
  grid: Grid,
  dispatch: Dispatch,
  relief: Powers,
  solution: PrimalDual,
  proven: boolean,
): Diagnosis {
  const amount = (part: keyof Powers, bus: number): number =>
    (relief[part].at(bus)?.valueAt(solution.x) ?? 0) * grid.baseMva;
  const buses = grid.buses.map(({ id }, i) => ({
    id,
    shortfallMw: amount("p", i),
    shortfallMvar: amount("q", i),
  }));
  const total = sumOf(buses, imbalance);
  const noise = Math.max(LEAST_RELIEF * grid.baseMva, LEAST_RELIEF_SHARE * total);
  return tally(proven, buses, causes(grid, dispatch, solution), noise);
}

function imbalance({ shortfallMw, shortfallMvar }: BusShortfall): number {
  return Math.hypot(shortfallMw, shortfallMvar);
}

function causes(grid: Grid, dispatch: Dispatch, solution: PrimalDual): BindingLimit[] {
  // The scale makes the trace of a price the least effect.
  return bindingLimits(
    grid,
    dispatchPrices(grid, dispatch, solution, LEAST_EFFECT / PRICE_TRACE),
    grid.baseMva,
  );
}

function tally(
  proven: boolean,
  all: readonly BusShortfall[],
  limits: BindingLimit[],
  noise: number,
): Diagnosis {
  const clean = (value: number): number => (Math.abs(value) > noise ? value : 0);
  const buses = all
    .map(({ id, shortfallMw, shortfallMvar }) => ({
      id,
      shortfallMw: clean(shortfallMw),
      shortfallMvar: clean(shortfallMvar),
    }))
    .filter((bus) => imbalance(bus) > 0)
    .sort((a, b) => Math.abs(b.shortfallMw) - Math.abs(a.shortfallMw) || imbalance(b) - imbalance(a));
  return {
    proven,
    shortfallMw: sumOf(buses, (bus) => Math.max(0, bus.shortfallMw)),
    surplusMw: sumOf(buses, (bus) => Math.max(0, -bus.shortfallMw)),
    shortfallMvar: sumOf(buses, (bus) => Math.max(0, bus.shortfallMvar)),
    surplusMvar: sumOf(buses, (bus) => Math.max(0, -bus.shortfallMvar)),
    buses,
    limits,
  };
}

/** The rest of a sentence whose subject is the network, and a sentence on the limits. */
export function describeShortfall(diagnosis: Diagnosis): string {
  const part = (field: "shortfallMw" | "shortfallMvar", sign: 1 | -1): string[] => {
    const unit = field === "shortfallMw" ? "MW" : "MVAr";
    const size = (value: number): string => `${Number(value.toPrecision(value < 1 ? 3 : 6))} ${unit}`;
    const buses = diagnosis.buses
      .filter((bus) => sign * bus[field] > 0)
      .sort((a, b) => sign * (b[field] - a[field]));
    if (buses.length === 0) return [];
    const total = size(sign * sumOf(buses, (bus) => bus[field]));
    const each = buses.map(
      (bus) => `${buses.length > 1 ? `${size(sign * bus[field])} ` : ""}at bus ${bus.id}`,
    );
    return [`${sign > 0 ? `is ${total} short` : `has ${total} too much`} (${listed(each, 4)})`];
  };
  const parts = [
    part("shortfallMw", 1),
    part("shortfallMw", -1),
    part("shortfallMvar", 1),
    part("shortfallMvar", -1),
  ].flat();
  return `${parts.join(" and ") || "misses its balance by a trace"}.${naming(diagnosis.limits)}`;
}

/** The most effective first. Voltages and angles have no common unit with power, and rank after what clearly matters. */
function naming(limits: readonly BindingLimit[]): string {
  const effect = ({ unit, shadowPrice }: BindingLimit): number =>
    unit === "pu" || unit === "deg" ? 0.05 : Math.round(100 * shadowPrice) / 100;
  const names = limits
    .toSorted((a, b) => effect(b) - effect(a) || (a.unit === "MW" && b.unit === "MW" ? b.limit - a.limit : 0))
    .map(({ description, limit, unit }) => `the ${description} at ${Number(limit.toPrecision(6))} ${unit}`);
  return names.length === 0 ? "" : ` The limits that bind: ${listed(names, 5)}.`;
}
