import type { Grid } from "../../network/grid.js";
import { spread } from "../../network/islands.js";
import { findPairs, impedanceMagnitude, type BusPair } from "../../network/pairs.js";
import { constant, term, type Expression, type Variable } from "../../solver/expression.js";
import type { ComplexExpression, Model, Row } from "../../solver/model.js";
import {
  noLimitPrices,
  ROUNDING_MARGIN,
  type Flows,
  type LimitPrices,
  type Physics,
  type Powers,
  type PrimalDual,
  type Voltages,
} from "./physics.js";
import { rowName } from "./row-names.js";
import { endFlows, voltageProduct, type Series } from "./series.js";
import { addAngleLimits, type AngleRows } from "./soc-angles.js";
import { findImpliedBounds, ratingCanBind, seriesPowerLimit, type ImpliedBounds } from "./implied-bounds.js";

export interface SocFlows extends Flows {
  /** By bus, |V|². */
  readonly w: readonly Variable[];
  readonly pairs: readonly BusPair[];
  /** By pair, its variables. */
  readonly series: readonly Series[];
  /** V_from·conj(V_to) of a pair, as new expressions. */
  product(pair: number): ComplexExpression;
}

/**
 * The second-order cone relaxation, |W|² ≤ w_from·w_to for each pair of buses, in series-flow coordinates.
 * The equations cited are those of docs/ac-model.md.
 * Its implied bounds hold every AC operating point, though not every point of the relaxation.
 */
export const socPhysics: Physics<SocFlows> = socPhysicsWith({ pairCones: true, liftedCuts: true });

/** The parts that a stronger relaxation, built on this one, may do without. */
export interface SocParts {
  readonly pairCones: boolean;
  readonly liftedCuts: boolean;
}

export function socPhysicsWith(parts: SocParts): Physics<SocFlows> {
  return { reactive: true, addFlows: (model, grid, injections) => addFlows(model, grid, injections, parts) };
}

function addFlows(model: Model, grid: Grid, injections: Powers, parts: SocParts): SocFlows {
  const { buses, branches } = grid;
  const implied = findImpliedBounds(model, grid, injections);
  const w = buses.map(({ vmMin, vmMax }, i) => {
    const variable = model.addVariable(vmMin * vmMin, vmMax * vmMax);
    model.addImpliedBounds(variable, 0, implied.voltage[i] ** 2);
    return variable;
  });
  const pairs = findPairs(grid);
  const series = pairs.map((pair) => addSeries(model, grid, pair.branches[0], w, implied));
  series.forEach((pair, k) => model.addZero(voltageDrop(pair), rowName("voltage-drop", k)));
  const angleRows = pairs.map((pair, k) => addAngleLimits(model, grid, k, pair, series[k], parts.liftedCuts));

  const ends = new Array<[ComplexExpression, ComplexExpression]>(branches.length);
  pairs.forEach((pair, k) => {
    if (parts.pairCones) addPairCone(model, k, series[k]);
    for (const member of pair.branches) ends[member] = endFlows(series[k], branches[member]);
  });
  const ratingRows = ends.map((flows, k) => addRating(model, grid, k, flows));

  const atEnd = (end: 0 | 1): Powers => ({ p: ends.map((f) => f[end].re), q: ends.map((f) => f[end].im) });
  const flows: SocFlows = {
    from: atEnd(0),
    to: atEnd(1),
    shunts: {
      p: buses.map(({ conductance }, i) => term(w[i], conductance)),
      q: buses.map(({ susceptance }, i) => term(w[i], -susceptance)),
    },
    w,
    pairs,
    series,
    product: (pair) => voltageProduct(series[pair]),
    voltages: (x) => recoverVoltages(grid, flows, x),
    limitPrices: (solution) => limitPrices(grid, flows, ratingRows, angleRows, solution),
  };
  return flows;
}

function addSeries(
  model: Model,
  grid: Grid,
  k: number,
  w: readonly Variable[],
  implied: ImpliedBounds,
): Series {
  const branch = grid.branches[k];
  const mostCurrent = implied.current[k];
  const byCurrent = mostCurrent === 0 ? 0 : (mostCurrent * implied.voltage[branch.from]) / branch.tap;
  const mostPower = Math.min(byCurrent, seriesPowerLimit(grid, branch)) * ROUNDING_MARGIN;
  const p = model.addVariable();
  const q = model.addVariable();
  const current = model.addVariable();
  model.addImpliedBounds(p, -mostPower, mostPower);
  model.addImpliedBounds(q, -mostPower, mostPower);
  model.addImpliedBounds(current, 0, mostCurrent * mostCurrent);
  return { branch, wFrom: w[branch.from], wTo: w[branch.to], p, q, current };
}

/** Equation (10), |S|² ≤ u·|I|². A branch of low impedance carries much, so the factors are scaled to one size. */
function addPairCone(model: Model, pair: number, { branch, wFrom, p, q, current }: Series): void {
  const balance = 1 / Math.sqrt(impedanceMagnitude(branch));
  model.addRotatedCone(
    [term(p), term(q)],
    term(wFrom, balance / branch.tap ** 2),
    term(current, 1 / balance),
    rowName("pair-cone", pair),
  );
}

/** Equation (9): w_from/tap² − 2·Re(conj(z)·S) + |z|²·|I|² − w_to, which is zero. */
function voltageDrop({ branch, wFrom, wTo, p, q, current }: Series): Expression {
  const { resistance, reactance, tap } = branch;
  return term(wFrom, 1 / (tap * tap))
    .addTerm(p, -2 * resistance)
    .addTerm(q, -2 * reactance)
    .addTerm(current, resistance * resistance + reactance * reactance)
    .addTerm(wTo, -1);
}

/** Equation (7), at the from end and the to end. */
function addRating(model: Model, grid: Grid, k: number, ends: readonly ComplexExpression[]): Row[] {
  const branch = grid.branches[k];
  if (!ratingCanBind(grid, branch)) return [];
  return ends.map(({ re, im }, end) =>
    model.addNormLimit(
      [re, im],
      constant(branch.rating),
      rowName(end === 0 ? "rating-from" : "rating-to", k),
    ),
  );
}

/** Angles follow a spanning tree. They fit the other branches only where the relaxation is exact. */
function recoverVoltages(grid: Grid, flows: SocFlows, x: Float64Array): Voltages {
  const va = new Float64Array(grid.buses.length);
  const references = grid.islands.map(({ reference }) => reference);
  spread(va.length, flows.pairs, references, (k, known, reached) => {
    const { re, im } = flows.product(k);
    const difference = Math.atan2(im.valueAt(x), re.valueAt(x));
    va[reached] = va[known] + (known === flows.pairs[k].from ? -difference : difference);
  });
  return { vm: Float64Array.from(flows.w, (variable) => Math.sqrt(Math.max(0, x[variable]))), va };
}

/** The lifted cuts also move with the voltage and angle limits; these prices hold the cuts still. */
function limitPrices(
  grid: Grid,
  flows: SocFlows,
  ratingRows: readonly Row[][],
  angleRows: readonly (AngleRows | undefined)[],
  { x, duals, reducedCosts }: PrimalDual,
): LimitPrices {
  const prices = noLimitPrices(grid);
  flows.w.forEach((w, i) => (prices.voltage[i] = -2 * Math.sqrt(Math.max(0, x[w])) * reducedCosts[w]));
  const dual = (row: Row | undefined): number => (row === undefined ? 0 : duals[row]);
  ratingRows.forEach(([fromEnd, toEnd], k) => {
    prices.rating[k] = dual(fromEnd) + dual(toEnd);
    prices.ratingTo[k] = dual(toEnd);
  });
  flows.pairs.forEach((pair, k) => {
    const worth = dual(angleRows[k]?.upper) - dual(angleRows[k]?.lower);
    if (worth === 0) return;
    const { re, im } = flows.product(k);
    const limit = worth > 0 ? pair.angleMax : pair.angleMin;
    for (const member of pair.branches) {
      const { from, angleMin, angleMax } = grid.branches[member];
      const sign = from === pair.from ? 1 : -1;
      if ((sign * worth > 0 ? angleMax : angleMin) !== sign * limit) continue;
      prices.angle[member] = sign * worth * Math.hypot(re.valueAt(x), im.valueAt(x));
      break;
    }
  });
  return prices;
}
