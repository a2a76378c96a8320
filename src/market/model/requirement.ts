import type { Series } from "./market.js";
import type { ShadowPrice } from "./network.js";

export type RequirementKind = "energy" | "reserve" | "reactive" | "output";

export interface RequirementKey {
  readonly kind: RequirementKind;
  /** A node, or a position in `Market.reserves`. Each of `Market.outputLimits` has two places. */
  readonly place: number;
}

/** Up to `mw` of a requirement may go unmet, at this price for each MW and period. A negative step is a surplus. */
export interface ShortfallStep {
  readonly mw: Series;
  readonly price: number;
}

/** What the resources must supply together. It has a row in each period, whose dual is its price. */
export interface Requirement extends RequirementKey {
  /** The bus number or the zone's name. It orders prices in a way that the order of the input cannot change. */
  readonly id: number | string;
  readonly quantityMw: Series;
  /** Whether supply must equal the quantity. Otherwise it may exceed it, and the price is never negative. */
  readonly isBalance: boolean;
  readonly shortfall: readonly ShortfallStep[];
}

/** By position among the requirements, and then by period. */
export type ByRequirement<T> = readonly (readonly T[])[];

/** The uniform prices of a market, in $ for each MW and period. */
export type Prices = ByRequirement<number> & {
  /** The limits on flows that have a price. They are a part of the energy prices. */
  readonly limits?: readonly ShadowPrice[];
};

/** The tables of single periods, as one. */
export function joinPeriods<T>(periods: readonly ByRequirement<T>[]): ByRequirement<T> {
  return periods[0].map((_, position) => periods.map((table) => table[position][0]));
}

/** A market's requirements. Those of one kind stand together, by place. */
export class Requirements {
  readonly all: readonly Requirement[];
  private readonly first: Partial<Record<RequirementKind, number>> = {};

  constructor(all: readonly Requirement[]) {
    this.all = all;
    all.forEach(({ kind }, position) => (this.first[kind] ??= position));
  }

  positionOf({ kind, place }: RequirementKey): number {
    return (this.first[kind] ?? NaN) + place;
  }

  /** The same requirements, for one period alone. */
  forPeriod(period: number): Requirements {
    return new Requirements(
      this.all.map((requirement) => ({
        ...requirement,
        quantityMw: [requirement.quantityMw[period]],
        shortfall: requirement.shortfall.map((step) => ({ ...step, mw: [step.mw[period]] })),
      })),
    );
  }

  table<T>(at: (requirement: Requirement, period: number) => T): T[][] {
    return this.all.map((requirement) => requirement.quantityMw.map((_, t) => at(requirement, t)));
  }

  /** The entries for one kind, by place. */
  ofKind<T>(kind: RequirementKind, entries: readonly T[]): T[] {
    return entries.filter((_, position) => this.all[position].kind === kind);
  }

  /** The entries for one kind in one period, by place. */
  inPeriod<T>(kind: RequirementKind, table: ByRequirement<T>, period: number): T[] {
    return this.ofKind(kind, table).map((series) => series[period]);
  }
}
