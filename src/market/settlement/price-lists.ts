import { finiteOrNull } from "../../core/result.js";
import type { Clearing } from "../model/outcome.js";
import { busNameAt, type Problem, totalSupply } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import { productOf } from "../model/reserves.js";
import type { EnergyPrice, PriceRange, ReservePrice } from "../model/result.js";
import type { ChosenPrices } from "../pricing/rule.js";

/** A requirement's price in one period as a result states it: per hour, and with its range where that is known. */
function priceOf({ timeline }: Problem, chosen: ChosenPrices, r: number, t: number): [number, PriceRange] {
  const { prices, ranges, isUnique } = chosen;
  const unique = isUnique?.[r][t] ?? null;
  const end = (ends: Prices): number | null => finiteOrNull(timeline.perHour(ends[r][t]));
  return [
    timeline.perHour(prices[r][t]),
    ranges ? { unique, low: end(ranges.low), high: end(ranges.high) } : { unique },
  ];
}

/** By period and node, each price as all energy. A network splits them afterwards. */
export function listEnergyPrices({ problem, schedule }: Clearing, chosen: ChosenPrices): EnergyPrice[][] {
  const { requirements, timeline, nodes, model } = problem;
  const maySpill = problem.market.priceFloor !== undefined;
  return timeline.series((t) =>
    nodes.map((bus, place) => {
      const r = requirements.positionOf({ kind: "energy", place });
      const [lmp, range] = priceOf(problem, chosen, r, t);
      const shortfallMw = schedule.shortfallMw[r][t];
      const reactive = requirements.positionOf({ kind: "reactive", place });
      return {
        period: t + 1,
        bus,
        ...busNameAt(problem, place),
        lmp,
        energy: lmp,
        congestion: 0,
        loss: 0,
        ...range,
        ...(model === "soc" && { lmpReactive: priceOf(problem, chosen, reactive, t)[0] }),
        demandMw: requirements.all[r].quantityMw[t],
        unservedMw: maySpill ? Math.max(0, shortfallMw) : shortfallMw,
        ...(maySpill && { spilledMw: Math.max(0, -shortfallMw) }),
      };
    }),
  );
}

export function listReservePrices({ problem, schedule }: Clearing, chosen: ChosenPrices): ReservePrice[] {
  const { market, requirements, timeline } = problem;
  if (market.reserves.length === 0) return [];
  const heldMw = totalSupply(problem, schedule);
  const byPeriod = timeline.series((t) =>
    market.reserves.map((zone, place) => {
      const r = requirements.positionOf({ kind: "reserve", place });
      const [price, range] = priceOf(problem, chosen, r, t);
      return {
        period: t + 1,
        zone: zone.name,
        product: productOf(zone),
        price,
        ...range,
        requirementMw: zone.requirementMw[t],
        heldMw: heldMw[r][t],
        shortfallMw: schedule.shortfallMw[r][t],
      };
    }),
  );
  return byPeriod.flat();
}
