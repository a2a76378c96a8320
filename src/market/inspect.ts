import { finiteOrNull } from "../core/result.js";
import { sumOf } from "../core/sum.js";
import { finding, megawatts } from "../core/wording.js";
import { inspectNetwork, type NetworkInfo } from "../opf/inspect.js";
import { createProblem } from "./input/problem.js";
import type { Market } from "./model/market.js";
import type { Resource } from "./model/resource.js";
import { Timeline } from "./model/timeline.js";
import { CLOSE } from "./model/tolerances.js";
import { supplyRange, unitProblems } from "./resources/thermal/inspect.js";
import { inPeriods, type PeriodUnit } from "./resources/thermal/unit/period-unit.js";

export interface MarketInfo {
  kind: "market";
  name: string;
  periods: number;
  periodMinutes: number;
  units: number;
  sellers: number;
  buyers: number;
  stores: number;
  reserveZones: number;
  /** By period, as is `capacityMw`, which is `null` where a seller has no limit. */
  demandMw: number[];
  capacityMw: (number | null)[];
  network: Pick<NetworkInfo, "buses" | "branches" | "dcLines" | "islands"> | null;
  /** What looks wrong, a sentence for each kind. */
  problems: string[];
  warnings: string[];
}

export function inspectMarket(market: Market): MarketInfo {
  const { name, periods, demandMw, storage = [], periodMinutes = 60 } = market;
  const timeline = new Timeline(periods, periodMinutes);
  const units = market.units.map((unit) => inPeriods(unit, timeline));
  const { resources } = createProblem({ ...market, units: [] }, "copper");
  const sellers = units.filter(({ weight }) => weight > 0);
  const network = market.network && inspectNetwork(market.network);
  return {
    kind: "market",
    name,
    periods,
    periodMinutes,
    units: units.length,
    sellers: sellers.length,
    buyers: units.length - sellers.length,
    stores: storage.length,
    reserveZones: new Set(market.reserves.map((zone) => zone.name)).size,
    demandMw: [...demandMw],
    capacityMw: demandMw.map((_, t) => finiteOrNull(sumOf(sellers, (unit) => supplyRange(unit, t)[1]))),
    network: network
      ? {
          buses: network.buses,
          branches: network.branches,
          dcLines: network.dcLines,
          islands: network.islands,
        }
      : null,
    problems: [
      ...(network && network.islands > 1 ? [`The network falls into ${network.islands} islands.`] : []),
      ...balanceProblems(market, units, resources),
      ...resources.flatMap((resource) => resource.fault?.() ?? []),
      ...unitProblems(units),
    ],
    warnings: [...market.warnings],
  };
}

function balanceProblems(
  { demandMw, reserves }: Market,
  units: readonly PeriodUnit[],
  others: readonly Resource[],
): string[] {
  const periods = demandMw.map((demand, t) => ({
    when: demandMw.length > 1 ? ` in period ${t + 1}` : "",
    demand,
    reserve: reserves
      .filter(({ product }) => product === undefined)
      .reduce((most, { requirementMw }) => Math.max(most, requirementMw[t]), 0),
    least:
      sumOf(units, (unit) => supplyRange(unit, t)[0]) + sumOf(others, (each) => each.injectionRange(t).minMw),
    most:
      sumOf(units, (unit) => supplyRange(unit, t)[1]) + sumOf(others, (each) => each.injectionRange(t).maxMw),
  }));
  const against = (mw: number, limit: number, when: string): string =>
    `${megawatts(mw)} against ${megawatts(limit)}${when}`;
  const short = periods.filter(({ demand, most }) => demand > most + CLOSE);
  const tight = periods.filter(
    ({ demand, reserve, most }) => demand <= most + CLOSE && demand + reserve > most + CLOSE,
  );
  const glutted = periods.filter(({ demand, least }) => demand < least - CLOSE);
  return [
    ...finding("Demand is above capacity:", short, ({ demand, most, when }) => against(demand, most, when)),
    ...finding("Demand and reserve together are above capacity:", tight, ({ demand, reserve, most, when }) =>
      against(demand + reserve, most, when),
    ),
    ...finding("Demand is below the output that must run:", glutted, ({ demand, least, when }) =>
      against(demand, least, when),
    ),
  ];
}
