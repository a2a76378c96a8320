import type { FlowRules } from "../../../network/dc/limits.js";
import type { LossPoint } from "../../../network/dc/losses.js";
import type { Grid } from "../../../network/grid.js";
import { addAngleForm } from "../../../opf/physics/dc.js";
import { addPowerBalance, type Flows, flowValues, type Powers } from "../../../opf/physics/physics.js";
import { socPhysics } from "../../../opf/physics/soc.js";
import { constant } from "../../../solver/expression.js";
import type { Model } from "../../../solver/model.js";
import type { LimitRow } from "../../model/network.js";
import type { NetworkPeriod } from "./period.js";

// The forms with a balance at every bus. `injections` are in per unit.

/** The DC model by bus angles: sparse however many limits it holds, and the only form that has losses. */
export function addAnglePeriod(
  model: Model,
  { grid, ratingsMw, penalties }: FlowRules,
  injections: Powers,
  losses: LossPoint | undefined,
  hours: number,
): NetworkPeriod {
  const rated = withRatings(
    grid,
    ratingsMw.map((mw, k) => (penalties[k] === Infinity ? mw : Infinity)),
  );
  const form = addAngleForm(model, rated, injections, { losses, hours, areLimitsImplied: true });
  return { ...addBalances(model, grid, injections, form), sumOf: (sum) => ({ mw: form.sumMw(sum) }) };
}

/** The second-order cone relaxation, which holds all its ratings from the start. */
export function addSocPeriod(
  model: Model,
  { grid, ratingsMw }: FlowRules,
  injections: Powers,
  period: number,
): { terms: NetworkPeriod; ratings: LimitRow[] } {
  const firstName = model.namedRows.length;
  const flows = socPhysics.addFlows(model, withRatings(grid, ratingsMw), injections);
  const ratings = model.namedRows
    .slice(firstName)
    .flatMap(({ name: { kind, place = 0 }, row }): LimitRow[] => {
      if (kind !== "rating-from" && kind !== "rating-to") return [];
      const side = kind === "rating-from" ? 1 : -1;
      const bound = {
        side,
        boundMw: side * ratingsMw[place],
        penalty: Infinity,
        sharesOverload: false,
      } as const;
      const limit = { kind: "branch", period, place, branches: [place], weights: [1], ...bound } as const;
      return [{ limit, row, unitMw: grid.baseMva }];
    });
  return {
    terms: { ...addBalances(model, grid, injections, flows), sumOf: () => ({ mw: constant(0) }) },
    ratings,
  };
}

function withRatings(grid: Grid, ratingsMw: Float64Array): Grid {
  return {
    ...grid,
    branches: grid.branches.map((branch, k) => ({ ...branch, rating: ratingsMw[k] / grid.baseMva })),
  };
}

function addBalances(
  model: Model,
  grid: Grid,
  injections: Powers,
  flows: Omit<Flows, "limitPrices">,
): Omit<NetworkPeriod, "sumOf"> {
  const inMw = (powers: Powers): Powers => scaled(powers, grid.baseMva);
  const flowsMw = { from: inMw(flows.from), to: inMw(flows.to), shunts: inMw(flows.shunts) };
  const { p, q } = addPowerBalance(model, grid, inMw(injections), flowsMw);
  return {
    energyRows: p,
    reactiveRows: q,
    solutionAt: (x) => ({ flows: flowValues(flows, x), voltages: flows.voltages(x) }),
  };
}

export function scaled({ p, q }: Powers, factor: number): Powers {
  return { p: p.map((power) => power.times(factor)), q: q.map((power) => power.times(factor)) };
}
