import type { Grid, GridBranch } from "../../network/grid.js";
import { constant, term, type Expression, type Variable } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import {
  noLimitPrices,
  type Flows,
  type LimitPrices,
  type Physics,
  type PrimalDual,
} from "../physics/physics.js";
import { angleSwing, ratingCanBind } from "../physics/implied-bounds.js";
import { rowName } from "../physics/row-names.js";

/** The expressions are the linear parts of the flows, which are zero: `FlowTerms` adds the rest. */
export interface AcFlows extends Flows {
  readonly vm: readonly Variable[];
  readonly va: readonly Variable[];
  /** By branch, the first of the rows (rating² − |S|²)/(2·`ratingUnit`) ≥ 0 of its from and to end, or −1. */
  readonly ratingRows: Int32Array;
}

/** In per unit: a rating of zero needs a divisor too. */
const LEAST_RATING_UNIT = 1e-6;
/** Of a reference angle's square. Any weight holds it at 0, since turning all angles costs nothing else. */
const REFERENCE_WEIGHT = 1e4;

/** Dividing by the rating makes a row's residual an overload in per unit. */
export function ratingUnit({ rating }: GridBranch): number {
  return Math.max(rating, LEAST_RATING_UNIT);
}

/** Equations (3) to (8) of docs/ac-model.md, in polar coordinates. */
export const acPhysics: Physics<AcFlows> = { reactive: true, addFlows };

function addFlows(model: Model, grid: Grid): AcFlows {
  const { buses, branches, islands, islandOf } = grid;
  const va = buses.map(() => model.addVariable());
  const vm = buses.map(({ vmMin, vmMax }) => model.addVariable(vmMin, vmMax));
  // A cost holds a reference angle at 0. Fixing it would leave its bus's balance without a pivot.
  for (const { reference } of islands) model.addSquaredCost(REFERENCE_WEIGHT, term(va[reference]));

  const ratingRows = new Int32Array(branches.length).fill(-1);
  const lowerRows = ratingRows.slice();
  const upperRows = ratingRows.slice();
  branches.forEach((branch, k) => {
    const { from, to, shift, angleMin, angleMax } = branch;
    if (ratingCanBind(grid, branch)) {
      const half = constant(branch.rating ** 2 / (2 * ratingUnit(branch)));
      ratingRows[k] = model.addNonnegative(half, rowName("rating-from", k));
      model.addNonnegative(half, rowName("rating-to", k));
    }
    const swing = angleSwing(grid, branch);
    const beyond = (limit: number): Expression => term(va[from]).addTerm(va[to], -1).addConstant(-limit);
    if (angleMin === angleMax) lowerRows[k] = model.addZero(beyond(angleMin), rowName("angle-min", k));
    else {
      if (shift - swing < angleMin)
        lowerRows[k] = model.addNonnegative(beyond(angleMin), rowName("angle-min", k));
      if (shift + swing > angleMax)
        upperRows[k] = model.addNonnegative(beyond(angleMax).times(-1), rowName("angle-max", k));
    }
  });

  const limitPrices = ({ duals, reducedCosts }: PrimalDual): LimitPrices => {
    const prices = noLimitPrices(grid);
    const dual = (row: number): number => (row < 0 ? 0 : duals[row]);
    branches.forEach((branch, k) => {
      if (ratingRows[k] >= 0) {
        const scale = branch.rating / ratingUnit(branch);
        prices.ratingTo[k] = scale * duals[ratingRows[k] + 1];
        prices.rating[k] = scale * duals[ratingRows[k]] + prices.ratingTo[k];
      }
      prices.angle[k] = dual(upperRows[k]) - dual(lowerRows[k]);
    });
    vm.forEach((variable, i) => (prices.voltage[i] = -reducedCosts[variable]));
    return prices;
  };
  const zero = constant(0);
  const byBranch = branches.map(() => zero);
  const byBus = buses.map(() => zero);
  return {
    from: { p: byBranch, q: byBranch },
    to: { p: byBranch, q: byBranch },
    shunts: { p: byBus, q: byBus },
    vm,
    va,
    ratingRows,
    voltages: (x) => ({
      vm: new Float64Array(vm.map((variable) => x[variable])),
      va: new Float64Array(va.map((variable, i) => x[variable] - x[va[islands[islandOf[i]].reference]])),
    }),
    limitPrices,
  };
}
