import { sumOf } from "../../core/sum.js";
import type { Breakdown, PriceSource } from "../model/price-account.js";
import type { EnergyPrice } from "../model/result.js";
import { NO_PRICE } from "../model/tolerances.js";
import { type Itemized, partOf } from "./items.js";
import type { Setter } from "./margins/margins.js";
import { cascadeItems, otherSupply, shortfallItems, transferItems } from "./market-items.js";
import type { networkTerms, Term } from "./network-terms.js";
import { amountOf, carried, withRest } from "./price-account.js";
import type { PricedDispatch, PriceGroup, PriceKey } from "./margins/priced-dispatch.js";
import { ResourceItems } from "./resource-items.js";
import type { Setters } from "./margins/setters.js";
import { describeBus } from "./wording.js";

/** Where costs are quadratic, hundreds of units are marginal. So many of them serve an island's accounts in a period. */
const MOST_SOURCES = 16;

const NOTHING_FOUND = "Nothing was found at the margin.";

/** Turns the setters into accounts, each when it is first asked for. */
export class Ledger {
  private readonly itemized: Map<Setter, Itemized> = new Map();
  private readonly rankings: Map<PriceGroup, readonly Setter[]> = new Map();
  private readonly anchors: Map<PriceGroup, Map<number, Setter | undefined>> = new Map();
  private readonly terms: Term[][] = [];

  /** `listed` is by period and node. `findTerms` is absent without a network. */
  constructor(
    readonly dispatch: PricedDispatch,
    private readonly setters: Setters,
    readonly listed: readonly (readonly EnergyPrice[])[],
    private readonly findTerms: typeof networkTerms | undefined,
  ) {}

  itemsOf(setter: Setter): Itemized {
    const itemized = this.itemized.get(setter) ?? this.itemize(setter);
    this.itemized.set(setter, itemized);
    return itemized;
  }

  /** A group's setters: first those that can go both ways, and among them those whose offer is most of the price. */
  ranked(group: PriceGroup): readonly Setter[] {
    const setters = this.setters.of(group);
    const known = setters.length < 2 ? setters : this.rankings.get(group);
    if (known) return known;
    const scored = setters.map((setter) => {
      const { margin, target } = setter;
      const { items } = this.itemsOf(setter);
      const beside = sumOf(items, ({ kind, amount }) => (kind === "offer" ? 0 : Math.abs(amount)));
      return { setter, way: margin.isReversible ? 0 : target.mw > 0 ? 1 : 2, beside };
    });
    const differ = (a: number, b: number): number => (Math.abs(a - b) > NO_PRICE ? a - b : 0);
    const ranking = scored
      .sort((a, b) => a.way - b.way || differ(a.beside, b.beside))
      .map(({ setter }) => setter);
    this.rankings.set(group, ranking);
    return ranking;
  }

  termsIn(t: number): Term[] {
    return (this.terms[t] ??= this.findTerms?.(this.dispatch, t, this.listed[t]) ?? []);
  }

  /** The node with a margin from which the network adds least to the price at a node. */
  anchorOf(node: number, t: number): number {
    const terms = this.termsIn(t);
    let [best, least] = [node, Infinity];
    for (const anchor of this.anchorsOf(this.dispatch.groupOf(this.dispatch.energyAt(node, t))).keys()) {
      let size = 0;
      for (const term of terms) size += Math.abs(amountOf(term, anchor, node));
      if (size < least - NO_PRICE) [best, least] = [anchor, size];
    }
    return best;
  }

  accountAt(node: number, t: number, passed: readonly PriceGroup[] = []): Breakdown {
    const source = this.sourceAt(this.anchorOf(node, t), t, passed);
    return carried(source, this.termsIn(t), this.listed[t], node, this.dispatch.problem.market.currency);
  }

  /** `passed` are the islands whose accounts lead here over DC lines. */
  sourceAt(place: number, t: number, passed: readonly PriceGroup[] = []): PriceSource {
    const { dispatch } = this;
    const group = dispatch.groupOf(dispatch.energyAt(place, t));
    const entry = this.listed[t][place];
    const setter = passed.includes(group) ? undefined : this.anchorsOf(group).get(place);
    const { summary, parts } = this.breakdownOf(setter, entry.lmp);
    const far = setter?.margin.cause.kind === "dc-line" ? otherSupply(setter) : undefined;
    const start = far && this.accountAt(this.nodeOf(far), t, [...passed, group]);
    const where =
      setter && entry.bus !== null ? summary.replace(/\.$/, () => `, at ${describeBus(entry)}.`) : summary;
    const own = start
      ? { summary: `${start.summary} ${summary}`, parts: [...start.parts, ...parts] }
      : { summary: where, parts };
    return { place, ...withRest({ price: entry.lmp, ...own }) };
  }

  reserveAccount(key: PriceKey): Breakdown {
    const price = this.dispatch.problem.timeline.perHour(this.dispatch.priceOf(key));
    if (price <= NO_PRICE) return { price, summary: "Its last MW costs nothing.", parts: [] };
    return withRest(this.breakdownOf(this.ranked(this.dispatch.groupOf(key)).at(0), price));
  }

  private breakdownOf(setter: Setter | undefined, price: number): Breakdown {
    const itemized = setter && this.itemsOf(setter);
    return { price, summary: itemized?.summary() ?? NOTHING_FOUND, parts: itemized?.items.map(partOf) ?? [] };
  }

  /** By node, the best setter there. An island without any has its reference. */
  private anchorsOf(group: PriceGroup): Map<number, Setter | undefined> {
    const known = this.anchors.get(group);
    if (known) return known;
    const best = new Map<number, Setter>();
    for (const setter of this.ranked(group))
      if (!best.has(this.nodeOf(setter.target))) best.set(this.nodeOf(setter.target), setter);
    const anchors = new Map<number, Setter | undefined>(best.size > MOST_SOURCES ? this.thinned(best) : best);
    if (anchors.size === 0) anchors.set(this.nodeOf(this.dispatch.keyOf(group)), undefined);
    this.anchors.set(group, anchors);
    return anchors;
  }

  /** The best one, and others spread evenly over the range of their prices. */
  private thinned(byNode: ReadonlyMap<number, Setter>): [number, Setter][] {
    const priceAt = (setter: Setter): number => this.dispatch.priceOf(setter.target);
    const byPrice = [...byNode.values()].slice(1).sort((a, b) => priceAt(a) - priceAt(b));
    const spread = (k: number): Setter =>
      byPrice[Math.round((k * (byPrice.length - 1)) / (MOST_SOURCES - 2))];
    const kept = new Set(Array.from({ length: MOST_SOURCES - 1 }, (_, k) => spread(k)));
    return [...byNode].filter(([, setter], k) => k === 0 || kept.has(setter));
  }

  private itemize(setter: Setter): Itemized {
    const { dispatch } = this;
    const { cause } = setter.margin;
    switch (cause.kind) {
      case "resource":
        return new ResourceItems(dispatch, cause.resource, cause.move, setter, (key) =>
          this.offerSetting(key),
        );
      case "shortfall":
        return shortfallItems(dispatch, cause, setter);
      case "dc-line":
        return transferItems(dispatch, cause, setter);
      case "cascade":
        return cascadeItems(dispatch, setter);
    }
  }

  private offerSetting(key: PriceKey): string | undefined {
    const isAtPrice = ({ target }: Setter): boolean =>
      Math.abs(this.dispatch.priceOf(target) - this.dispatch.priceOf(key)) <= NO_PRICE;
    const itemized = this.ranked(this.dispatch.groupOf(key))
      .filter(isAtPrice)
      .map((setter) => this.itemsOf(setter));
    return itemized.find(({ items }) => items.length === 1 && items[0].kind === "offer")?.name;
  }

  private nodeOf({ requirement }: PriceKey): number {
    return this.dispatch.problem.requirements.all[requirement].place;
  }
}
