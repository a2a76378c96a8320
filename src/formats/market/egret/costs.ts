import type { StartupCost } from "../../../market/model/market.js";
import type { CostPoint } from "../../../network/network.js";
import { combine, type Series } from "../peer/series.js";
import type { Value } from "../peer/value.js";

/** The points of a curve that count between two limits. */
type Curve = (minMw: number, maxMw: number) => CostPoint[];

/** In $/h, from a cost curve or from a fuel curve and its price. */
export function costCurves(generator: Value, minMw: Series, maxMw: Series): Series<CostPoint[]> {
  const [fuel, cost, price] = [generator.get("p_fuel"), generator.get("p_cost"), generator.get("fuel_cost")];
  if (!fuel.isGiven && !cost.isGiven) generator.warn("These generators have no cost:");
  if (fuel.isGiven && cost.isGiven) generator.warn("As in Egret, p_fuel replaces the p_cost of");
  const curves = (fuel.isGiven ? fuel : cost).byPeriod((curve) => curveOf(curve, generator));
  const prices = fuel.isGiven ? price.series(undefined, 0) : [1];
  return combine([curves, prices, minMw, maxMw], (curve, factor, least, most) =>
    curve(least, most).map(({ mw, cost }) => ({ mw, cost: factor * cost })),
  );
}

function curveOf(curve: Value, generator: Value): Curve {
  const type = curve
    .either("cost_curve_type", "fuel_curve_type")
    .choice(["piecewise", "polynomial"], "piecewise");
  const values = curve.get("values");
  if (curve.isGiven && !values.isGiven) values.fail("is missing");
  if (type === "polynomial") return chordsOf(values, generator);
  const points = values.list().map((pair) => {
    const [mw, cost] = pairOf(pair);
    return { mw, cost };
  });
  if (points.length === 0) return () => [{ mw: 0, cost: 0 }];
  // Outside the limits a curve need not be convex. Where it ends short of them, its end segments extend.
  return (minMw, maxMw) => {
    const below = points.findLastIndex(({ mw }) => mw <= minMw);
    const first = Math.max(0, Math.min(below, points.length - 2));
    const above = points.findIndex(({ mw }, k) => k > first && mw >= maxMw);
    return points.slice(first, above < 0 ? undefined : above + 1);
  };
}

function chordsOf(values: Value, generator: Value): Curve {
  const coefficients = [0, 0, 0];
  for (const term of values.members()) {
    if (/^[012]$/.test(term.name)) coefficients[Number(term.name)] = term.number();
    else if (term.number() !== 0) term.fail("a polynomial cost may have the powers 0, 1 and 2");
  }
  const [fixed, linear, quadratic] = coefficients;
  if (quadratic !== 0) generator.warn("As in Egret, two chords replace the quadratic cost of");
  return (minMw, maxMw) =>
    [minMw, (minMw + maxMw) / 2, maxMw].map((mw) => ({
      mw,
      cost: fixed + linear * mw + quadratic * mw ** 2,
    }));
}

export function startupCosts(generator: Value): number | StartupCost[] {
  const [cost, fuel] = [generator.get("startup_cost"), generator.get("startup_fuel")];
  if (cost.isGiven && fuel.isGiven) generator.warn("As in Egret, startup_cost replaces the startup_fuel of");
  const isFuel = fuel.isGiven && !cost.isGiven;
  const [stated, price] = isFuel ? [fuel, generator.get("fuel_cost").constant(undefined, 0)] : [cost, 1];
  const added = generator.get("non_fuel_startup_cost").number(0);
  if (!Array.isArray(stated.raw)) return added + price * stated.number(0);
  const { hours } = generator.file.timeline;
  const steps = stated.list().map((pair) => {
    const [lag, amount] = pairOf(pair);
    return { lag: hours * Math.max(1, nearestEven(lag / hours)), cost: added + price * amount };
  });
  // Of two lags that round to one period, the later holds.
  return steps.filter(({ lag }, k) => lag !== steps[k + 1]?.lag);
}

/** Python's `round`, which takes a half to the even neighbour. */
function nearestEven(value: number): number {
  return value % 1 === 0.5 ? 2 * Math.round(value / 2) : Math.round(value);
}

function pairOf(pair: Value): [number, number] {
  const parts = pair.list();
  return parts.length === 2 ? [parts[0].number(), parts[1].number()] : pair.fail("must be a pair of numbers");
}
