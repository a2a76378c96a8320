import type { Grid } from "../../network/grid.js";
import { costAt } from "../dispatch/cost.js";
import { estimateVoltages } from "../physics/estimate.js";
import type { OperatingPoint } from "../solution/operating-point.js";

/** A voltage is pulled to the middle of its band, the harder the narrower that is. A wider band says nothing. */
const NARROWEST_BAND = 1e-4;
const WIDEST_BAND = 0.5;

/** The middle of a range, or the point of an open one that is closest to zero. */
function middle(lower: number, upper: number): number {
  return upper - lower < Infinity ? (lower + upper) / 2 : Math.min(Math.max(0, lower), upper);
}

/** Meets the load with the same share of each generator's range. */
function evenDispatch({ buses, generators }: Grid): Float64Array {
  const load = buses.reduce((sum, { pLoad }) => sum + pLoad, 0);
  const lows = generators.map(({ pMin, pMax }) => (pMin > -Infinity ? pMin : Math.min(0, pMax)));
  const ranges = generators.map(({ pMax }, k) => (pMax < Infinity ? pMax - lows[k] : 0));
  const total = (values: number[]): number => values.reduce((sum, value) => sum + value, 0);
  const share = Math.min(1, Math.max(0, (load - total(lows)) / total(ranges) || 0));
  return new Float64Array(lows.map((low, k) => low + share * ranges[k]));
}

/** A start that uses nothing of the file's own solution, which may be stale or absent. */
export function coldStart(grid: Grid): OperatingPoint {
  const { buses, generators, dcLines } = grid;
  const weights = buses.map(
    ({ vmMin, vmMax }) => 0.1 / Math.min(Math.max(vmMax - vmMin, NARROWEST_BAND), WIDEST_BAND) ** 2,
  );
  const targets = buses.map(({ vmMin, vmMax }) =>
    Math.log(vmMax - vmMin > WIDEST_BAND ? Math.min(Math.max(1, vmMin), vmMax) : middle(vmMin, vmMax)),
  );
  return {
    ...estimateVoltages(grid, { weights: new Float64Array(weights), targets: new Float64Array(targets) }),
    pg: evenDispatch(grid),
    qg: new Float64Array(generators.map(({ qMin, qMax }) => middle(qMin, qMax))),
    dcP: new Float64Array(dcLines.map(({ pMin, pMax }) => middle(pMin, pMax))),
    dcQFrom: new Float64Array(dcLines.map(({ qFromMin, qFromMax }) => middle(qFromMin, qFromMax))),
    dcQTo: new Float64Array(dcLines.map(({ qToMin, qToMax }) => middle(qToMin, qToMax))),
  };
}

/** A guess at the price of energy, in $/h for a per unit: the marginal cost where the merit order meets the load. */
export function typicalPrice({ buses, generators, baseMva }: Grid): number {
  let unmet = buses.reduce((sum, { pLoad }) => sum + pLoad, 0);
  const offers = generators.flatMap(({ pMin, pMax, cost }) => {
    if (pMin > -Infinity) unmet -= pMin;
    if (!cost || pMin === pMax) return [];
    const mw = middle(pMin, pMax) * baseMva;
    const price = Math.abs(costAt(cost, mw + 0.5) - costAt(cost, mw - 0.5)) * baseMva;
    return [{ price, amount: pMax - pMin }];
  });
  let price = 0;
  for (const offer of offers.sort((a, b) => a.price - b.price)) {
    if (unmet <= 0 && price > 0) break;
    unmet -= offer.amount;
    price = offer.price;
  }
  // Free supply may meet the load and still be held back by the network.
  return Math.max(price, (offers.at(-1)?.price ?? 0) / 1000) || baseMva;
}
