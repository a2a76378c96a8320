import { sumOf } from "../../core/sum.js";
import type { Load, Series } from "../model/market.js";
import type { Requirement, ShortfallStep } from "../model/requirement.js";
import type { Resource } from "../model/resource.js";
import type { RequirementFamily } from "./family.js";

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

  /** A network adds its own balances. */
  addTo(model, { network, requirements }, surplusMw, rows) {
    if (network) return;
    const r = requirements.positionOf({ kind: "energy", place: 0 });
    surplusMw[r].forEach(
      (surplus, period) => (rows[r][period] = model.addZero(surplus, { kind: "energy", place: 0, period })),
    );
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
