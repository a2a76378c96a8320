import type { Network } from "../../network/network.js";
import { Fields } from "../../core/fields.js";
import type { LoadInput, MarketInputByPeriod } from "../model/input.js";
import type { Load, Market } from "../model/market.js";

/** The check that a bus id names a bus in service. It returns the cause where it does not. */
export function busChecker(network: Network): (id: number | null) => string | undefined {
  const types = new Map(network.buses.map((bus) => [bus.id, bus.type]));
  return (id) => {
    if (id === null) return "is required in a market with a network";
    if (!types.has(id)) return `the network has no bus ${id}`;
    return types.get(id) === "isolated" ? `bus ${id} is out of service` : undefined;
  };
}

export function readDemand(
  input: MarketInputByPeriod,
  fields: Fields<MarketInputByPeriod>,
  periods: number,
): Pick<Market, "demandMw" | "loads"> {
  const demandMw = fields.series("demand", periods, 0);
  const { network } = input;
  if (network === undefined) {
    if (fields.list("loads", []).length > 0) fields.fail("loads", "need a network; without one, give demand");
    return { demandMw, loads: [] };
  }
  const loads = input.loads === undefined ? ownLoads(network, periods) : readLoads(fields, network, periods);
  const totals = demandMw.map((_, t) => loads.reduce((sum, { mw }) => sum + mw[t], 0));
  if (input.demand === undefined) return { demandMw: totals, loads };
  const scales = totals.map((total, t) => {
    if (total === demandMw[t]) return 1;
    return total > 0
      ? demandMw[t] / total
      : fields.fail("demand", "cannot be spread: the network has no load");
  });
  const scale = (series: readonly number[]): number[] => series.map((value, t) => value * scales[t]);
  return { demandMw, loads: loads.map(({ bus, mw, mvar }) => ({ bus, mw: scale(mw), mvar: scale(mvar) })) };
}

function ownLoads(network: Network, periods: number): Load[] {
  const flat = (value: number): number[] => new Array<number>(periods).fill(value);
  return network.buses
    .filter((bus) => bus.type !== "isolated" && (bus.loadMw !== 0 || bus.loadMvar !== 0))
    .map((bus) => ({ bus: bus.id, mw: flat(bus.loadMw), mvar: flat(bus.loadMvar) }));
}

function readLoads(fields: Fields<MarketInputByPeriod>, network: Network, periods: number): Load[] {
  const faultOf = busChecker(network);
  const seen = new Set<number>();
  return fields.list<LoadInput>("loads").map((load, k) => {
    const entry = new Fields(load, `loads[${k}]`, ["bus", "mw", "mvar"]);
    const bus = entry.number("bus");
    const fault = seen.has(bus) ? `bus ${bus} has a load already` : faultOf(bus);
    if (fault !== undefined) entry.fail("bus", fault);
    seen.add(bus);
    return { bus, mw: entry.series("mw", periods), mvar: entry.series("mvar", periods, 0) };
  });
}
