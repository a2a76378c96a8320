import { sumOf } from "../../core/sum.js";
import { money } from "../../core/wording.js";
import type { CostChange, CostKind, Link, Move, QuantityChange } from "../model/move.js";
import { describeReserve, productOf } from "../model/reserves.js";
import type { Resource, Supply } from "../model/resource.js";
import { sideOf } from "../requirements/output-limits.js";
import { isWorthShowing, type Item, type Itemized } from "./items.js";
import type { Setter, Supplied } from "./margins/margins.js";
import type { PricedDispatch, PriceKey } from "./margins/priced-dispatch.js";
import { figure, joined } from "./wording.js";

const FIXED_COSTS: Partial<Record<CostKind, string>> = {
  "start-up": "start-up costs",
  "no-load": "no-load costs",
  "shut-down": "shut-down costs",
  regulation: "the cost of regulating",
};

const PLAIN_LINK: Link = { kind: "other-period", label: "the limits of", cause: "One of its limits" };

/** The account of a price by a resource's move: what the move costs, less what else it earns, for each MW that it brings. */
export class ResourceItems implements Itemized {
  readonly name: string;
  readonly items: Item[];
  private readonly resource: Resource;
  private readonly target: Supplied;
  private readonly supplies: readonly Supplied[];
  private readonly isEnergy: boolean;

  /** `offerSetting` names the resource whose offer alone is a price, if there is one. */
  constructor(
    private readonly dispatch: PricedDispatch,
    resource: number,
    private readonly move: Move,
    { margin, target }: Setter,
    private readonly offerSetting: (key: PriceKey) => string | undefined,
  ) {
    this.resource = dispatch.problem.resources[resource];
    this.name = this.resource.name;
    this.target = target;
    this.supplies = margin.supplies;
    this.isEnergy = this.kindOf(target) === "energy";
    // Simulators come here for every marginal unit, and most have an offer and nothing else.
    const others: Item[] = [];
    if (move.costs.some(({ kind }) => kind !== "offer"))
      others.push(...this.fixedCosts(), ...this.rampCosts());
    const isElsewhere = ({ period }: { period: number }): boolean => period !== target.period;
    if (!this.isEnergy || move.changes.some(isElsewhere) || move.costs.some(isElsewhere))
      others.push(...this.energyInPeriods());
    if (move.changes.length > 1 || !this.isEnergy)
      others.push(...move.changes.flatMap((change) => this.reserve(change)));
    if (this.supplies.length > 1) others.push(...this.supplies.flatMap((supplied) => this.limit(supplied)));
    const offer = this.offer();
    const shown = others.filter(isWorthShowing);
    const isStore = shown.some(({ kind }) => kind === "stored-energy");
    this.items = isStore && !isWorthShowing(offer) ? shown : [offer, ...shown];
  }

  summary(): string {
    const isNext = this.move.isReversible || this.target.mw > 0;
    const what = `${isNext ? "One more" : "The last"} ${this.isEnergy ? "MWh" : "MW"}`;
    if (this.isEnergy && this.isBuyer()) return `${what} is given up by the buyer ${this.name}.`;
    const isShare =
      this.items.some(({ kind }) => kind === "fixed-cost") &&
      this.move.changes.some(({ quantity }) => this.resource.choices.includes(quantity));
    return `${what} comes from ${isShare ? "committing more of " : ""}${this.name}.`;
  }

  private offer(): Item {
    const { name, target } = this;
    if (!this.isEnergy) {
      const amount = this.costOf(({ quantity, period }) => this.servesTarget(quantity, period));
      const text = (): string => `${name} offers to hold it at ${this.money(amount)}.`;
      return {
        kind: "reserve-offer",
        amount,
        name,
        words: () => ({ label: `the offer of ${name}`, text: text() }),
      };
    }
    const amount = this.costOf(({ kind, period }) => kind === "offer" && period === target.period);
    const words = (): ReturnType<Item["words"]> =>
      this.isBuyer()
        ? { label: `the bid of ${name}`, text: `${name} bids ${this.money(amount)} for that MWh.` }
        : { label: `the offer of ${name}`, text: `${name} offers that MWh at ${this.money(amount)}.` };
    return { kind: "offer", amount, name, words };
  }

  private fixedCosts(): Item[] {
    const { name } = this;
    const amount = this.costOf(({ kind }) => kind in FIXED_COSTS);
    const words = (): ReturnType<Item["words"]> => {
      const shares = Object.entries(FIXED_COSTS)
        .map(([own, noun]) => ({ amount: this.costOf(({ kind }) => kind === own), noun }))
        .filter(isWorthShowing)
        .map((share) => `${this.money(share.amount)} of ${share.noun}`);
      return {
        label: `starting and keeping on ${name}`,
        text: `This rule spreads its fixed costs over its output: ${joined(shares)}.`,
      };
    };
    return [{ kind: "fixed-cost", amount, name, words }];
  }

  private rampCosts(): Item[] {
    const { name } = this;
    return this.periodsOf("ramp-cost", []).map((t) => {
      const amount = this.costOf(({ kind, period }) => kind === "ramp-cost" && period === t);
      const words = (): ReturnType<Item["words"]> => ({
        label: `the ramp cost of ${name}`,
        text: `The cost of its change of output into period ${t + 1} ${amount > 0 ? "rises" : "falls"} by ${this.money(Math.abs(amount))}.`,
      });
      return { kind: "ramp-cost", amount, name, period: this.otherPeriod(t), words };
    });
  }

  /** In each period but that of the price: what the energy that moves costs it, less what that energy is worth. */
  private energyInPeriods(): Item[] {
    const { name, target, dispatch } = this;
    const energy = this.supplies.filter((supplied) => this.kindOf(supplied) === "energy");
    const periods = this.periodsOf("offer", energy).filter((t) => !this.isEnergy || t !== target.period);
    return periods.map((t) => {
      const supplied = energy.find(({ period }) => period === t);
      const cost = this.costOf(({ kind, period }) => kind === "offer" && period === t);
      const amount = cost - (supplied ? this.worthOf(supplied) : 0);
      const link =
        t === target.period ? undefined : (this.resource.linkOf?.(this.move, target.period, t) ?? PLAIN_LINK);
      const words = (): ReturnType<Item["words"]> => {
        const label = link ? `${link.label} ${name}` : `the energy that ${name} forgoes`;
        const cause = link?.cause ?? "Holding it";
        if (!supplied) return { label, text: `${cause} then changes its cost in period ${t + 1}.` };
        const mw = supplied.mw / target.mw;
        const price = this.money(dispatch.problem.timeline.perHour(dispatch.priceOf(supplied)));
        const other = this.offerSetting(supplied);
        const worth =
          other === undefined || other === name
            ? `the price is ${price}`
            : `${mw > 0 ? `it displaces ${other}` : `${other} makes that up`} at ${price}`;
        const offer = isWorthShowing({ amount: cost }) ? `it offers ${this.money(cost / mw)} and ` : "";
        const shift = `${figure(mw)} MW ${mw > 0 ? "higher" : "lower"}`;
        return {
          label,
          text: `${cause} then puts its ${this.outputNoun()} ${shift} in period ${t + 1}, where ${offer}${worth}.`,
        };
      };
      return {
        kind: link?.kind ?? "energy",
        amount,
        name,
        period: this.otherPeriod(t),
        rampLimit: link?.rampLimit,
        words,
      };
    });
  }

  /** An award that moves, at the prices of its zones less its offer. For the price's own award only the other zones count. */
  private reserve({ quantity, period, amount: change }: QuantityChange): Item[] {
    const { name, target } = this;
    const { requirements, market } = this.dispatch.problem;
    const isTarget = (supply: Supply): boolean =>
      period === target.period && requirements.positionOf(supply) === target.requirement;
    const zones = this.resource.supplies.filter(
      (each) => each.kind === "reserve" && each.quantity === quantity,
    );
    if (zones.length === 0) return [];
    const others = zones.filter((zone) => !isTarget(zone));
    const worth = sumOf(others, (zone) =>
      this.worthOf({ requirement: requirements.positionOf(zone), period, mw: zone.weight * change }),
    );
    const isOwn = others.length < zones.length;
    const cost = isOwn ? 0 : this.costOf((each) => each.quantity === quantity && each.period === period);
    const words = (): ReturnType<Item["words"]> => {
      const [product, mw] = [productOf(market.reserves[zones[0].place]), change / target.mw];
      if (isOwn) {
        const where = joined(others.map(({ place }) => describeReserve(market.reserves[place])));
        return {
          label: `the price of ${where}`,
          text: `The same award earns ${this.money(worth)} as ${where}.`,
        };
      }
      const when = period === target.period ? "" : ` in period ${period + 1}`;
      const offer = isWorthShowing({ amount: cost })
        ? ` and which it offers at ${this.money(cost / mw)}`
        : "";
      return {
        label: `the ${product} that ${name} ${mw > 0 ? "gains" : "forgoes"}`,
        text: `It then holds ${figure(mw)} MW ${mw > 0 ? "more" : "less"} ${product}${when}, which earns ${this.money(worth / mw)}${offer}.`,
      };
    };
    return [{ kind: "reserve", amount: cost - worth, name, period: this.otherPeriod(period), words }];
  }

  private limit(supplied: Supplied): Item[] {
    const { problem } = this.dispatch;
    const { kind, place } = problem.requirements.all[supplied.requirement];
    if (kind !== "output" && kind !== "reactive") return [];
    const name = kind === "output" ? sideOf(problem.market, place).limit.name : this.name;
    const words = (): ReturnType<Item["words"]> => {
      const mw = supplied.mw / this.target.mw;
      const price = this.money(problem.timeline.perHour(this.dispatch.priceOf(supplied)));
      return kind === "output"
        ? {
            label: `the output limit ${name}`,
            text: `It ${mw > 0 ? "frees" : "takes"} ${figure(mw)} MW of the output limit ${name}, whose shadow price is ${price}.`,
          }
        : {
            label: `the reactive power of ${name}`,
            text: `It then gives ${figure(mw)} MVAr ${mw > 0 ? "more" : "less"}, whose price is ${price}.`,
          };
    };
    return [
      { kind, amount: -this.worthOf(supplied), name, period: this.otherPeriod(supplied.period), words },
    ];
  }

  private periodsOf(kind: CostKind, supplies: readonly Supplied[]): number[] {
    const periods = supplies.map(({ period }) => period);
    for (const cost of this.move.costs)
      if (cost.kind === kind && !periods.includes(cost.period)) periods.push(cost.period);
    return periods.sort((a, b) => a - b);
  }

  private servesTarget(quantity: string | undefined, period: number): boolean {
    const { requirements } = this.dispatch.problem;
    const serves = (supply: Supply): boolean =>
      supply.quantity === quantity && requirements.positionOf(supply) === this.target.requirement;
    return period === this.target.period && this.resource.supplies.some(serves);
  }

  /** For each MW and hour of the price's own requirement, like `worthOf`. */
  private costOf(counts: (cost: CostChange) => boolean): number {
    const cost = sumOf(this.move.costs, (each) => (counts(each) ? each.amount : 0));
    return this.dispatch.problem.timeline.perHour(cost / this.target.mw);
  }

  private worthOf(supplied: Supplied): number {
    return this.dispatch.problem.timeline.perHour(
      (this.dispatch.priceOf(supplied) * supplied.mw) / this.target.mw,
    );
  }

  private kindOf({ requirement }: PriceKey): string {
    return this.dispatch.problem.requirements.all[requirement].kind;
  }

  private otherPeriod(t: number): number | undefined {
    return t === this.target.period ? undefined : t + 1;
  }

  private isBuyer(): boolean {
    return this.resource.supplies.every(({ kind, weight }) => kind !== "energy" || weight < 0);
  }

  private outputNoun(): string {
    return this.resource.supplies.some(({ kind, weight }) => kind === "energy" && weight < 0)
      ? "net output"
      : "output";
  }

  private money(amount: number): string {
    return money(amount, this.dispatch.problem.market.currency);
  }
}
