import type { Grid } from "../../../network/grid.js";
import type { CostCurve } from "../../../network/network.js";
import type { AngleCut, Multipliers, Terminal, TerminalCut } from "../../../verifier/certificate.js";
import type { BuiltRelaxation } from "../../hierarchy/plan.js";
import type { PrimalDual } from "../../physics/physics.js";
import type { NetworkRowName } from "../../physics/row-names.js";
import type { Draft } from "./fit.js";
import { draftOf } from "./residuals.js";

/** On |I|² of a passive bus, which costs nothing. It stands in for the variable that the relaxation eliminated. */
export const PASSIVE_WEIGHT: number = 1e30;
/** A price stays this share short of a cost that holds without limit, so that no rounding can take it beyond. */
const PRICE_MARGIN = 1e-13;

/** How the duals of a program become multipliers: their scale, and whether the case's cost has a part. */
export interface Weighting {
  readonly scale: number;
  readonly infeasible: boolean;
}

type Sums = Map<number, number[]>;

/** The duals of a relaxation's named rows, as a certificate has them. None for the hierarchies in real variables. */
export function readMultipliers(
  grid: Grid,
  built: BuiltRelaxation,
  { duals, reducedCosts }: Omit<PrimalDual, "x">,
  { scale, infeasible }: Weighting,
): Draft | undefined {
  const { model, dispatch, strengthening } = built;
  if (!dispatch) return undefined;
  const { buses, branches, generators, baseMva } = grid;
  const [ratingFrom, ratingTo, boxFrom, boxBus, angles] = Array.from({ length: 5 }, (): Sums => new Map());
  const prices = buses.map(() => [0, 0]);
  const powerFactors: [number, number][] = [];
  for (const { name, row } of model.namedRows) {
    const { kind, place, slopes = [] } = name as NetworkRowName;
    const dual = scale * duals[row];
    const addTo = (
      sums: Sums,
      terms: readonly number[] = slopes.map((slope) => Math.max(0, dual) * slope),
    ): void =>
      void sums.set(
        place,
        terms.map((value, k) => value + (sums.get(place)?.[k] ?? 0)),
      );
    if (kind === "balance-p") prices[place][0] = dual;
    else if (kind === "balance-q") prices[place][1] = dual;
    else if (kind === "rating-from" || kind === "rating-to")
      addTo(kind === "rating-from" ? ratingFrom : ratingTo, [
        scale * duals[row + 1],
        scale * duals[row + 2],
        0,
        0,
      ]);
    else if (kind === "current-from") addTo(ratingFrom);
    else if (kind === "current-to") addTo(ratingTo);
    else if (kind === "box-from") addTo(boxFrom);
    else if (kind === "current-bus") addTo(boxBus);
    else if (kind === "power-factor") powerFactors.push([generators[place].row + 1, dual / baseMva]);
    else if (slopes.length > 0) addTo(angles);
  }
  // The relaxation writes a bus's cut in its generation, and a certificate in its voltages. The balance makes up for it.
  for (const [bus, [p, q]] of boxBus) prices[bus] = [prices[bus][0] + p, prices[bus][1] + q];
  for (const { bus, passive } of strengthening?.capped ?? [])
    if (passive) boxBus.set(bus, [0, 0, 0, PASSIVE_WEIGHT]);

  const cuts = (terminal: Terminal, sums: Sums): TerminalCut[] =>
    [...sums].map(([k, [p, q, w, current]]) => [
      terminal,
      terminal === "bus" ? buses[k].id : branches[k].row + 1,
      p,
      q,
      w,
      current,
    ]);
  const perMw = withinOpenLimits(
    grid,
    prices.map((pair) => pair.map((price) => price / baseMva)),
    infeasible,
  );
  const multipliers: Multipliers = {
    ...(infeasible && { infeasible }),
    buses: buses.map(({ id }, bus) => [
      id,
      perMw[bus][0],
      perMw[bus][1],
      scale * reducedCosts[dispatch.flows.w[bus]],
    ]),
    ratings: [...cuts("from", ratingFrom), ...cuts("to", ratingTo)],
    boxes: [...cuts("from", boxFrom), ...cuts("bus", boxBus)],
    angles: [...angles].map(([pair, [re, im, from, to]]): AngleCut => {
      return [branches[dispatch.flows.pairs[pair].branches[0]].row + 1, re, im, from, to];
    }),
    ...(powerFactors.length > 0 && { powerFactors }),
  };
  return draftOf(grid, built, multipliers, reducedCosts, scale);
}

/** A source without a limit would take any profit without end, so its price must leave it none. */
function withinOpenLimits({ generators, dcLines }: Grid, prices: number[][], isFree: boolean): number[][] {
  const hold = (bus: number, part: 0 | 1, lower: number, upper: number, curve?: CostCurve): void => {
    if (lower > -Infinity && upper < Infinity) return;
    const [least, most] = farSlopes(isFree ? undefined : curve);
    const isFixed = least === most && lower === -Infinity && upper === Infinity;
    const margin = (slope: number): number =>
      isFixed || !Number.isFinite(slope) ? 0 : PRICE_MARGIN * Math.abs(slope);
    if (upper === Infinity) prices[bus][part] = Math.min(prices[bus][part], most - margin(most));
    if (lower === -Infinity) prices[bus][part] = Math.max(prices[bus][part], least + margin(least));
  };
  for (const { bus, pMin, pMax, qMin, qMax, cost, reactiveCost } of generators) {
    hold(bus, 0, pMin, pMax, cost);
    hold(bus, 1, qMin, qMax, reactiveCost);
  }
  for (const line of dcLines) {
    hold(line.from, 1, line.qFromMin, line.qFromMax);
    hold(line.to, 1, line.qToMin, line.qToMax);
  }
  return prices;
}

/** The marginal cost at a very low output and at a very high one. */
function farSlopes(curve: CostCurve | undefined): [number, number] {
  if (curve?.kind !== "piecewise") {
    const [, linear = 0, quadratic = 0] = curve?.coefficients ?? [];
    return quadratic > 0 ? [-Infinity, Infinity] : [linear, linear];
  }
  const { points } = curve;
  const slopes = points.slice(1).map(({ mw, cost }, k) => (cost - points[k].cost) / (mw - points[k].mw));
  return [slopes.at(0) ?? 0, slopes.at(-1) ?? 0];
}
