import type { ByPeriod, MarketInput, UnitInput } from "../../market/model/input.js";
import { LIMIT_FIELDS, type LimitsInput } from "../../market/model/limits.js";
import type { Market, Unit } from "../../market/model/market.js";
import { formatEnvelope } from "./envelope.js";

/** A market as the input that `createMarket` would make it from. Fields at their defaults are left out. */
export function formatMarketJson(market: Market): string {
  const { name, periods, network, units, warnings } = market;
  const reserves = market.reserves.map(({ name, requirementMw }, zone) => ({
    name,
    requirementMw: brief(requirementMw),
    units: units.filter(({ reserveZones }) => reserveZones.includes(zone)).map((unit) => unit.name),
  }));
  const input: MarketInput = {
    name,
    periods,
    demand: network ? undefined : brief(market.demandMw),
    units: units.map(unitInput),
    reserves: reserves.length > 0 ? reserves : undefined,
    network,
    loads:
      network &&
      market.loads.map(({ bus, mw, mvar }) => ({ bus, mw: brief(mw), mvar: unless(0, brief(mvar)) })),
    ...limitsInput(market),
    warnings: warnings.length > 0 ? warnings : undefined,
  };
  return formatEnvelope("market", input);
}

/** A market's limits are valid input as they are. This only shortens each series that does not vary. */
function limitsInput(market: Market): LimitsInput {
  const isSeries = (value: unknown): value is unknown[] =>
    Array.isArray(value) && typeof value[0] !== "object";
  const shortened = (limit: object): object =>
    Object.fromEntries(
      Object.entries(limit).map(([key, value]) => [key, isSeries(value) ? brief(value) : value]),
    );
  return Object.fromEntries(
    LIMIT_FIELDS.map((field) => [
      field,
      field === "contingencies" ? market[field] : market[field]?.map(shortened),
    ]),
  );
}

function brief<T>(series: readonly T[]): ByPeriod<T> {
  return series.every((value) => value === series[0]) ? series[0] : series;
}

function unless<T>(usual: T, value: T): T | undefined {
  return value === usual ? undefined : value;
}

function unitInput(unit: Unit): UnitInput {
  const { initial, startupCosts } = unit;
  const sign = Math.sign(unit.weight);
  return {
    name: unit.name,
    side: sign < 0 ? "buy" : undefined,
    weight: unless(1, sign * unit.weight),
    bus: unit.bus ?? undefined,
    ...limitsOf(unit),
    mustRun: unless<ByPeriod<boolean>>(false, brief(unit.forced.map((state) => state === true))),
    available: unless<ByPeriod<boolean>>(true, brief(unit.forced.map((state) => state !== false))),
    ...costOf(unit, sign),
    quadraticCost: unless(0, unit.quadraticCost),
    rampCost: unless(0, unit.rampCost),
    startupCost:
      startupCosts.length === 1 && startupCosts[0].lag === 1 ? unless(0, startupCosts[0].cost) : startupCosts,
    shutdownCost: unless(0, unit.shutdownCost),
    rampUpMw: unless(Infinity, unit.rampUpMw),
    rampDownMw: unless(Infinity, unit.rampDownMw),
    startupMw: unless(Infinity, unit.startupMw),
    shutdownMw: unless(Infinity, unit.shutdownMw),
    minUp: unless(1, unit.minUp),
    minDown: unless(1, unit.minDown),
    initiallyOn: unless(false, initial.on),
    initialPeriods: unless(Infinity, initial.periods),
    previousMw: initial.on ? initial.outputMw : unless(0, initial.outputMw),
    maxReserveMw: unless(Infinity, unit.maxReserveMw),
    minMvar: unless(0, unit.minMvar),
    maxMvar: unless(0, unit.maxMvar),
  };
}

/** Output while off can only be said by a restriction g·output + h·on ≥ b. */
function limitsOf({ minMw, maxMw, offRange }: Unit): Pick<UnitInput, "minMw" | "maxMw" | "restriction"> {
  if (!offRange) return { minMw: unless(0, brief(minMw)), maxMw: brief(maxMw) };
  if (offRange.maxMw < Infinity)
    return { restriction: { g: -1, h: maxMw[0] - offRange.maxMw, b: -offRange.maxMw } };
  if (maxMw[0] < Infinity) return { restriction: { g: 0, h: -1, b: 0 } };
  return { restriction: { g: 1, h: offRange.minMw - minMw[0], b: offRange.minMw } };
}

/** The corners where the cost lines meet, and a point beyond each end: the unit's limit, where that is beyond. */
function costOf(
  { costLines, minMw, maxMw }: Unit,
  sign: number,
): Pick<UnitInput, "marginalCost" | "noLoadCost" | "costCurve"> {
  const [first] = costLines;
  if (costLines.length === 1)
    return { marginalCost: sign * first.slope, noLoadCost: unless(0, first.intercept) };
  const corners = costLines
    .slice(1)
    .map(({ slope, intercept }, k) => (costLines[k].intercept - intercept) / (slope - costLines[k].slope));
  const [lowest, highest] = [corners[0] - 1, corners[corners.length - 1] + 1];
  const outputs = [
    Math.min(minMw[0], lowest),
    ...corners,
    Math.max(maxMw.find(Number.isFinite) ?? highest, highest),
  ];
  const costAt = (mw: number, k: number): number => {
    const { slope, intercept } = costLines[Math.max(0, k - 1)];
    return sign * (intercept + slope * mw);
  };
  return { costCurve: outputs.map((mw, k) => ({ mw, cost: costAt(mw, k) })) };
}
