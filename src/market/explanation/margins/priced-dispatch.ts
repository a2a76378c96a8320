import type { OwnForm } from "../../formulation/own-program.js";
import type { Clearing } from "../../model/outcome.js";
import { pricesFor, type Problem } from "../../model/problem.js";
import type { Prices } from "../../model/requirement.js";
import type { Outlook } from "../../model/move.js";
import type { Position, Resource } from "../../model/resource.js";
import type { Schedule } from "../../model/schedule.js";
import { ACCURACY, type Accuracy } from "../../model/tolerances.js";
import type { Pricing } from "../../pricing/rule.js";

/** A requirement's position, and a period. */
export interface PriceKey {
  readonly requirement: number;
  readonly period: number;
}

/**
 * Stands for the prices that one margin settles: those of an island in a period, which differ only by the network's
 * terms, or any other price alone.
 */
export type PriceGroup = number;

/** A rule's prices, with the problem and the dispatch whose marginal costs they are. */
export class PricedDispatch {
  readonly problem: Problem;
  /** The resources as the market has them, which a rule may have changed in its own problem. */
  readonly offered: readonly Resource[];
  readonly schedule: Schedule;
  readonly prices: Prices;
  readonly isRelaxed: boolean;
  readonly mixtures: Pricing["mixtures"];
  readonly accuracy: Accuracy;
  /** By resource, what each of its quantities earns. */
  readonly paid: readonly Position<number>[];
  readonly outlooks: readonly (Outlook | undefined)[];
  private readonly changes: Pricing["changes"];
  private readonly firstNode: number;

  constructor(clearing: Clearing, pricing: Pricing) {
    const problem = pricing.problem ?? clearing.problem;
    const schedule = pricing.relaxedDispatch ?? clearing.schedule;
    this.problem = problem;
    this.offered = clearing.problem.resources;
    this.schedule = schedule;
    this.prices = pricing.prices;
    this.isRelaxed = pricing.relaxedDispatch !== undefined;
    this.mixtures = pricing.mixtures;
    this.changes = this.isRelaxed ? pricing.changes : { fixings: clearing.dispatch?.fixings };
    const isRough = this.isRelaxed ? pricing.isRough : clearing.isRough || problem.model === "soc";
    this.accuracy = isRough ? ACCURACY.rough : ACCURACY.polished;
    this.paid = problem.resources.map((resource) => pricesFor(problem, resource, pricing.prices));
    this.outlooks = problem.resources.map((resource, k) =>
      this.changes?.reshape?.[k]
        ? undefined
        : resource.outlook?.(schedule.resources[k], this.paid[k], this.accuracy),
    );
    this.firstNode = problem.requirements.positionOf({ kind: "energy", place: 0 });
  }

  /** A resource as the program that gave the prices holds it. */
  formOf(k: number): OwnForm {
    const resource = this.problem.resources[k];
    return {
      resource,
      fixings: this.changes?.fixings?.[k] ?? resource.fixings,
      reshape: this.changes?.reshape?.[k],
    };
  }

  priceOf({ requirement, period }: PriceKey): number {
    return this.prices[requirement][period];
  }

  energyAt(node: number, period: number): PriceKey {
    return { requirement: this.firstNode + node, period };
  }

  groupOf({ requirement, period }: PriceKey): PriceGroup {
    const { requirements, network, timeline } = this.problem;
    const { kind, place } = requirements.all[requirement];
    const grid = kind === "energy" ? network?.monitor.rules[period].grid : undefined;
    const first = grid ? this.firstNode + grid.islands[grid.islandOf[place]].reference : requirement;
    return first * timeline.periods + period;
  }

  /** One price of a group: for an island, that of its reference. */
  keyOf(group: PriceGroup): PriceKey {
    const { periods } = this.problem.timeline;
    return { requirement: Math.floor(group / periods), period: group % periods };
  }

  /** The groups of the energy prices in a period. */
  islandsIn(period: number): PriceGroup[] {
    const islands = this.problem.network?.monitor.rules[period].grid.islands ?? [{ reference: 0 }];
    return islands.map(({ reference }) => this.groupOf(this.energyAt(reference, period)));
  }
}
