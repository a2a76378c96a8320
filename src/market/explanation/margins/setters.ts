import { NO_PRICE } from "../../model/tolerances.js";
import type { Margin, Setter, Supplied } from "./margins.js";
import type { PricedDispatch, PriceGroup, PriceKey } from "./priced-dispatch.js";

/**
 * What sets each price. Most margins only follow prices that others set: a cheap unit that gives up reserve breaks even
 * because the reserve's price has risen to match. So a margin sets a price only once all its other prices are accounted for.
 */
export class Setters {
  private readonly byGroup: Map<PriceGroup, Setter[]> = new Map();
  /** The margins that earn two or more prices without a setter. */
  pending: Margin[] = [];

  constructor(private readonly dispatch: PricedDispatch) {}

  of(group: PriceGroup): readonly Setter[] {
    return this.byGroup.get(group) ?? [];
  }

  /** Whether a price still lacks a setter. That of a requirement which does not bind needs none. */
  isOpen(key: PriceKey): boolean {
    const { dispatch } = this;
    const { kind } = dispatch.problem.requirements.all[key.requirement];
    if (kind === "reactive" || (kind !== "energy" && dispatch.priceOf(key) <= NO_PRICE)) return false;
    return !this.byGroup.has(dispatch.groupOf(key));
  }

  /** Takes, wave after wave, the margins that have one open price left. */
  addMargins(margins: readonly Margin[]): void {
    this.pending = this.pending.concat(margins);
    for (;;) {
      const wave: Setter[] = [];
      this.pending = this.pending.filter((margin) => {
        const open: Supplied[] = margin.supplies.filter((supply) => this.isOpen(supply));
        if (open.length === 1) wave.push({ margin, target: open[0] });
        return open.length > 1;
      });
      if (wave.length === 0) return;
      for (const setter of wave) this.add(setter);
    }
  }

  add(setter: Setter): void {
    const group = this.dispatch.groupOf(setter.target);
    if (!this.byGroup.get(group)?.push(setter)) this.byGroup.set(group, [setter]);
  }
}
