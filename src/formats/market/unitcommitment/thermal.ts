import type { UnitInputByPeriod } from "../../../market/model/input.js";
import type { StartupCost } from "../../../market/model/market.js";
import { FILE_ROUNDING } from "../../../market/model/tolerances.js";
import type { CostPoint } from "../../../network/network.js";
import { brief } from "../../../market/model/brief.js";
import type { Buses } from "../peer/network.js";
import { combine, type Series } from "../peer/series.js";
import type { Keys } from "../peer/translation.js";
import { initialState } from "../peer/unit.js";
import type { Value } from "../peer/value.js";
import { hourly } from "./rates.js";

const KEYS = {
  minMw: "Production cost curve (MW)",
  maxMw: "Production cost curve (MW)",
  costCurve: "Production cost curve ($)",
  startupCost: "Startup costs ($)",
  mustRun: "Must run?",
  commitment: "Commitment status",
  startupMw: "Startup limit (MW)",
  shutdownMw: "Shutdown limit (MW)",
  rampUpMw: "Ramp up limit (MW)",
  rampDownMw: "Ramp down limit (MW)",
  minUp: "Minimum uptime (h)",
  minDown: "Minimum downtime (h)",
  previousMw: "Initial power (MW)",
} as const satisfies Keys;

export function thermalOf(
  generator: Value,
  buses: Buses,
  reserveOffers: UnitInputByPeriod["reserveOffers"],
): UnitInputByPeriod {
  const { file } = generator;
  const amount = (field: keyof typeof KEYS, fallback: number): number =>
    generator.get(KEYS[field]).number(fallback, 0);
  const curves = curvesOf(generator);
  const minMw = curves.map((curve) => curve[0].mw);
  const maxMw = curves.map((curve) => curve[curve.length - 1].mw);
  const times = { minUp: amount("minUp", 1), minDown: amount("minDown", 1) };
  const initial = initialState(generator.get("Initial status (h)"), generator.get(KEYS.previousMw), times);
  const [rampUpMw, statedMw] = [amount("rampUpMw", Infinity), amount("startupMw", Infinity)];
  const startupMw = minMw.reduce((most, mw) => Math.max(most, mw), statedMw);
  if (startupMw > statedMw)
    generator.warn("As in UnitCommitment.jl, the start-up limit rises to the minimum of");
  if (!initial.initiallyOn && minMw[0] + rampUpMw < Math.min(startupMw, maxMw[0]))
    generator.warn("Unlike in UnitCommitment.jl, the ramp also limits a start in the first period of");
  if (generator.either("Maximum daily energy (MWh)", "Maximum daily starts").isGiven)
    generator.warn("As in UnitCommitment.jl, daily limits on energy and starts are not modelled, for");
  return file.from(generator, KEYS, {
    name: file.resourceName(generator, "generator"),
    bus: buses.idOf(generator.get("Bus")),
    minMw: brief(minMw),
    maxMw: brief(maxMw),
    mustRun: brief(generator.get(KEYS.mustRun).byPeriod((value) => value.flag(false))),
    commitment: brief(generator.get(KEYS.commitment).byPeriod((value) => value.state())),
    costCurve: brief(curves),
    startupCost: startupCostsOf(generator, times.minDown),
    rampUpMw: file.timeline.perHour(rampUpMw),
    rampDownMw: file.timeline.perHour(amount("rampDownMw", Infinity)),
    startupMw,
    shutdownMw: amount("shutdownMw", Infinity),
    ...times,
    ...initial,
    reserveOffers,
  });
}

function curvesOf(generator: Value): Series<CostPoint[]> {
  const [outputs, costs] = [generator.get(KEYS.maxMw), generator.get(KEYS.costCurve)];
  const [mw, cost] = [
    outputs.list().map((point) => point.series()),
    costs.list().map((point) => hourly(point)),
  ];
  if (mw.length === 0) outputs.fail(outputs.isGiven ? "needs at least one point" : "is missing");
  if (cost.length !== mw.length) costs.fail(`has ${cost.length} values for ${mw.length} outputs`);
  const points = mw.map((series, k) => combine([series, cost[k]], (mw, cost) => ({ mw, cost })));
  return combine(points, (...curve) => {
    if (curve.some(({ mw }, k) => mw < curve[k - 1]?.mw)) outputs.fail("must not fall");
    return convex(curve, generator);
  });
}

/** UnitCommitment.jl raises a segment's slope to that of the one before, and a segment of no width costs nothing. */
function convex(points: readonly CostPoint[], generator: Value): CostPoint[] {
  const curve = [points[0]];
  let [slope, lift] = [-Infinity, 0];
  for (let k = 1; k < points.length; k++) {
    const [width, rise] = [points[k].mw - points[k - 1].mw, points[k].cost - points[k - 1].cost];
    if (width > 0) slope = Math.max(slope, rise / width);
    if (width === 0 || slope > rise / width) lift += (width === 0 ? 0 : slope * width) - rise;
    if (width > 0) curve.push({ mw: points[k].mw, cost: points[k].cost + lift });
  }
  if (Math.abs(lift) > FILE_ROUNDING * Math.abs(points[points.length - 1].cost))
    generator.warn("As in UnitCommitment.jl, the cost curve is made convex for");
  return curve;
}

function startupCostsOf(generator: Value, minDown: number): number | StartupCost[] {
  const [delays, costs] = [generator.get("Startup delays (h)"), generator.get(KEYS.startupCost)];
  const lags = delays.isGiven ? delays.list().map((delay) => delay.number(undefined, 0)) : [1];
  const stated = costs.isGiven ? costs.list().map((cost) => cost.number()) : [0];
  if (stated.length !== lags.length) costs.fail(`has ${stated.length} values for ${lags.length} delays`);
  const steps: StartupCost[] = [];
  for (const [k, cost] of stated.entries()) {
    const before = steps.at(-1) ?? { lag: -Infinity, cost: -Infinity };
    const lag = lags[k] > before.lag ? lags[k] : before.lag + generator.file.timeline.hours;
    if (lag !== lags[k] || cost < before.cost)
      generator.warn("As in UnitCommitment.jl, start-up delays and costs are made to rise for");
    steps.push({ lag, cost: Math.max(cost, before.cost) });
  }
  if (lags[0] > Math.max(minDown, generator.file.timeline.hours) && stated[0] < steps[steps.length - 1].cost)
    generator.warn(
      "A start before the first delay pays the first cost, not the last as in UnitCommitment.jl, for",
    );
  return steps;
}
