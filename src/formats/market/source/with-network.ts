import { InputError } from "../../../core/input-error.js";
import type { UnitInputByPeriod } from "../../../market/model/input.js";
import type { Network } from "../../../network/network.js";
import type { MarketSource } from "./source.js";
import { idsInNetwork } from "./zones.js";

/**
 * Puts a market on a network. Units that state no reactive limits share those of the network's generators at their
 * bus, in proportion to capacity: without any, no `soc` model could hold its voltages.
 */
export function withNetwork(source: MarketSource, network: Network): MarketSource {
  if (!Array.isArray(network?.generators)) {
    throw new InputError("must come from createNetwork, parseNetwork or readNetwork", { field: "network" });
  }
  const ids = source.zones && idsInNetwork(source.zones, network);
  const given = source.input.units;
  const placed = ids?.size ? given.map((unit) => ({ ...unit, bus: ids.get(unit.bus) })) : given;
  const byBus = new Map<number | undefined, { minMvar: number; maxMvar: number; capacity: number }>();
  for (const { bus, inService, qMinMvar, qMaxMvar } of network.generators) {
    const { minMvar = 0, maxMvar = 0 } = byBus.get(bus) ?? {};
    if (inService) byBus.set(bus, { minMvar: minMvar + qMinMvar, maxMvar: maxMvar + qMaxMvar, capacity: 0 });
  }
  const sizes = placed.map(sizeOf);
  placed.forEach((unit, k) => {
    const limits = byBus.get(unit?.bus);
    if (limits && sizes[k] > 0) limits.capacity += sizes[k] * (unit.count ?? 1);
  });
  const units = placed.map((unit, k) => {
    const limits = byBus.get(unit?.bus);
    const share = limits ? sizes[k] / limits.capacity : 0;
    const isShared = limits && share > 0 && share <= 1 && limits.minMvar <= limits.maxMvar;
    return isShared ? { ...unit, minMvar: share * limits.minMvar, maxMvar: share * limits.maxMvar } : unit;
  });
  return { ...source, input: { ...source.input, units, network } };
}

/** The capacity of a seller that states no reactive limits. */
function sizeOf(unit: UnitInputByPeriod): number {
  if (!unit || unit.side === "buy" || unit.minMvar !== undefined || unit.maxMvar !== undefined) return 0;
  return [unit.maxMw ?? 0].flat().reduce((most, mw) => (mw > most ? mw : most), 0);
}
