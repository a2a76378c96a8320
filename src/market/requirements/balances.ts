import { sumOf } from "../../core/sum.js";
import { toGrid } from "../../network/grid.js";
import type { Load, Series } from "../model/market.js";
import type { Requirement, ShortfallStep } from "../model/requirement.js";
import type { Resource } from "../model/resource.js";
import type { RequirementFamily } from "./family.js";
import { addNetworkPeriod, readNetworkState } from "./network.js";

/** At each node: supply − demand − outflow = 0, for energy and under `soc` for reactive power. */
export const balances: RequirementFamily = {
  list({ market, model, nodes, timeline, priceCap }, resources) {
    const loads = new Map<number | null, Load>(market.loads.map((load) => [load.bus, load]));
    const spills =
      market.priceFloor === undefined
        ? undefined
        : spillSteps(resources, timeline.perPeriod(market.priceFloor));
    const none = timeline.series(() => 0);
    const energy = nodes.map((bus, place): Requirement => {
      const quantityMw = bus === null ? market.demandMw : (loads.get(bus)?.mw ?? none);
      const unserved = { mw: quantityMw.map((mw) => Math.max(0, mw)), price: timeline.perPeriod(priceCap) };
      const shortfall = [...(spills?.(place, quantityMw) ?? []), ...(priceCap < Infinity ? [unserved] : [])];
      return { kind: "energy", place, id: bus ?? 0, quantityMw, isBalance: true, shortfall };
    });
    const reactive = (model === "soc" ? nodes : []).map((bus, place): Requirement => {
      const quantityMw = loads.get(bus)?.mvar ?? none;
      return { kind: "reactive", place, id: bus ?? 0, quantityMw, isBalance: true, shortfall: [] };
    });
    return [...energy, ...reactive];
  },

  addTo(model, { market, model: physics, requirements, timeline }, surplusMw, rows) {
    const [energyRows, reactiveRows] = [
      requirements.ofKind("energy", rows),
      requirements.ofKind("reactive", rows),
    ];
    if (market.network === undefined || physics === "copper") {
      requirements.ofKind("energy", surplusMw)[0].forEach((surplus, period) => {
        energyRows[0][period] = model.addZero(surplus, { kind: "energy", place: 0, period });
      });
      return () => ({});
    }
    const grid = toGrid(market.network);
    const periods = timeline.series((t) => {
      const p = requirements.inPeriod("energy", surplusMw, t);
      const q = requirements.inPeriod("reactive", surplusMw, t);
      const period = addNetworkPeriod(model, grid, physics, timeline, { p, q });
      period.balance.p.forEach((row, node) => (energyRows[node][t] = row));
      period.balance.q.forEach((row, node) => (reactiveRows[node][t] = row));
      return period;
    });
    return (x) => ({ network: periods.map((period) => readNetworkState(period, x)) });
  },
};

/** A node may spill as much as its resources and a negative demand could give it. */
function spillSteps(
  resources: readonly Resource[],
  price: number,
): (node: number, demandMw: Series) => ShortfallStep[] {
  const byNode = new Map<number | undefined, Resource[]>();
  for (const resource of resources) {
    const node = resource.supplies.find(({ kind }) => kind === "energy")?.place;
    if (!byNode.get(node)?.push(resource)) byNode.set(node, [resource]);
  }
  return (node, demandMw) => {
    const mostMw = (t: number): number =>
      sumOf(byNode.get(node) ?? [], (each) => Math.max(0, each.injectionRange(t).maxMw));
    return [{ mw: demandMw.map((mw, t) => Math.min(0, mw) - mostMw(t)), price }];
  };
}
