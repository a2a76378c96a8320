import { Fields } from "../../../core/fields.js";
import { InputError } from "../../../core/input-error.js";
import type { CostPoint } from "../../../network/network.js";
import type { UnitInputByPeriod } from "../../model/input.js";
import type { CostLine, ProductionOffer, StartupCost, Unit } from "../../model/market.js";
import { FILE_ROUNDING, ROUNDING } from "../../model/tolerances.js";

export class NonconvexCost extends InputError {}

export function isByPeriod(
  curve: UnitInputByPeriod["costCurve"],
): curve is readonly (readonly CostPoint[])[] {
  return Array.isArray(curve) && Array.isArray(curve[0]);
}

/** One offer for each period, or just one if it serves all. `sign` is −1 for a buyer, whose bids are negative costs. */
export function readOffers(
  input: UnitInputByPeriod,
  fields: Fields<UnitInputByPeriod>,
  sign: number,
  periods: number,
): ProductionOffer[] {
  const { marginalCost, noLoadCost, quadraticCost, costCurve } = input;
  if (costCurve !== undefined && marginalCost !== undefined)
    fields.fail("costCurve", "cannot stand beside marginalCost");
  const count =
    [marginalCost, noLoadCost, quadraticCost].some(Array.isArray) || isByPeriod(costCurve) ? periods : 1;
  const [slopes, noLoads] = [fields.series("marginalCost", count, 0), fields.series("noLoadCost", count, 0)];
  const squares = fields.series("quadraticCost", count, 0, { least: 0 });
  if (isByPeriod(costCurve) && costCurve.length !== periods)
    fields.fail("costCurve", `has ${costCurve.length} curves for ${periods} periods`);
  const curves = isByPeriod(costCurve)
    ? costCurve.map((curve, t) => readCurve(curve, `costCurve[${t}]`, fields, sign))
    : costCurve === undefined
      ? []
      : [readCurve(costCurve, "costCurve", fields, sign)];
  return slopes.map((marginal, t) => {
    const lines = curves[t] ?? curves[0] ?? [{ slope: sign * marginal, intercept: 0 }];
    const costLines = lines.map(({ slope, intercept }) => ({ slope, intercept: intercept + noLoads[t] }));
    return { costLines, quadraticCost: squares[t] };
  });
}

/** The fields of a `Unit` that hold its offers. */
export function asOffers(
  offers: readonly ProductionOffer[],
): Pick<Unit, keyof ProductionOffer | "offersByPeriod"> {
  const [{ costLines, quadraticCost }] = offers;
  const isSameLine = ({ slope, intercept }: CostLine, k: number): boolean =>
    slope === costLines[k].slope && intercept === costLines[k].intercept;
  const isSame = (offer: ProductionOffer): boolean =>
    offer.quadraticCost === quadraticCost &&
    offer.costLines.length === costLines.length &&
    offer.costLines.every(isSameLine);
  return { costLines, quadraticCost, offersByPeriod: offers.every(isSame) ? undefined : offers };
}

function readCurve(
  curve: readonly CostPoint[],
  key: string,
  fields: Fields<UnitInputByPeriod>,
  sign: number,
): CostLine[] {
  if (!Array.isArray(curve)) fields.fail(key, "must be a list");
  const points = Array.from(curve, (point: CostPoint, k) => {
    const entry = new Fields(point, fields.pathOf(`${key}[${k}]`), ["mw", "cost"]);
    return { mw: entry.number("mw"), cost: sign * entry.number("cost") };
  });
  if (points.length === 0) fields.fail(key, "needs at least one point");
  const lines = linesThrough(lowerHull(points, key, fields));
  const dent = firstDent(points, lines);
  if (dent !== undefined) {
    const fault = sign > 0 ? "is not convex: the marginal cost falls" : "is not concave: the bid rises";
    throw new NonconvexCost(`${fault} after ${dent} MW`, { field: fields.pathOf(key) });
  }
  return lines;
}

/** The output of the first point that lies above the lines of the lower hull. */
function firstDent(points: readonly CostPoint[], lines: readonly CostLine[]): number | undefined {
  const tolerance = FILE_ROUNDING * points.reduce((most, { cost }) => Math.max(most, Math.abs(cost)), 0);
  let line = 0;
  return points.find(({ mw, cost }) => {
    const at = (k: number): number => lines[k].intercept + lines[k].slope * mw;
    while (line + 1 < lines.length && at(line + 1) > at(line)) line++;
    return cost - at(line) > tolerance;
  })?.mw;
}

function slopeBetween(first: CostPoint, second: CostPoint): number {
  return (second.cost - first.cost) / (second.mw - first.mw);
}

function lowerHull(
  points: readonly CostPoint[],
  key: string,
  fields: Fields<UnitInputByPeriod>,
): CostPoint[] {
  const hull: CostPoint[] = [];
  for (const point of points) {
    const last = hull.at(-1);
    if (last?.mw === point.mw && last.cost === point.cost) continue;
    if (last !== undefined && point.mw <= last.mw) {
      fields.fail(key, `must rise in output, but ${point.mw} MW follows ${last.mw} MW`);
    }
    for (let top = hull.length - 1; top > 0; top--) {
      const before = slopeBetween(hull[top - 1], hull[top]);
      if (slopeBetween(hull[top], point) > before + ROUNDING * Math.abs(before)) break;
      hull.pop();
    }
    hull.push(point);
  }
  return hull;
}

function linesThrough(points: readonly CostPoint[]): CostLine[] {
  if (points.length === 1) return [{ slope: 0, intercept: points[0].cost }];
  return points.slice(1).map((point, k) => {
    const slope = slopeBetween(points[k], point);
    return { slope, intercept: points[k].cost - slope * points[k].mw };
  });
}

export function readStartupCosts(input: UnitInputByPeriod, fields: Fields<UnitInputByPeriod>): StartupCost[] {
  if (!Array.isArray(input.startupCost)) return [{ lag: 1, cost: fields.number("startupCost", 0) }];
  const steps = fields.list<StartupCost>("startupCost").map((step, k) => {
    const entry = new Fields(step, fields.pathOf(`startupCost[${k}]`), ["lag", "cost"]);
    return { lag: entry.number("lag", undefined, { least: 0 }), cost: entry.number("cost") };
  });
  for (let k = 1; k < steps.length; k++) {
    if (steps[k].lag <= steps[k - 1].lag)
      fields.fail(`startupCost[${k}].lag`, "must exceed the lag before it");
    if (steps[k].cost < steps[k - 1].cost) {
      fields.fail(`startupCost[${k}].cost`, "is below the cost of a start after a shorter time off");
    }
  }
  return steps.length > 0 ? steps : [{ lag: 1, cost: 0 }];
}
