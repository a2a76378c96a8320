import type { Market, ReserveProduct, ReserveZone } from "./market.js";

/** What a zone requires if it names no product. A seller holds it free of charge, within its headroom and its ramp. */
export const PLAIN_RESERVE: string = "reserve";

export function productOf({ product }: ReserveZone): string {
  return product ?? PLAIN_RESERVE;
}

/** The name of the quantity that a resource holds of a product. */
export function awardOf(product: string): string {
  return `award of ${product}`;
}

export function describeReserve({ name, product }: ReserveZone): string {
  return product === undefined ? name : `${product} in ${name}`;
}

/** The products whose requirements an award also serves, the next lower one first. */
export function lowerProducts(products: readonly ReserveProduct[], name: string): string[] {
  const next = products.find((product) => product.name === name)?.cascadesTo ?? null;
  return next === null ? [] : [next, ...lowerProducts(products, next)];
}

/** How the entries of `Market.reserves` hang together. */
export class Cascade {
  /** By entry: the entries of lower products in its zone, the nearest first. */
  readonly below: readonly (readonly number[])[];
  private readonly zones: readonly ReserveZone[];

  constructor({ reserves, reserveProducts = [] }: Market) {
    this.zones = reserves;
    this.below = reserves.map((zone) =>
      lowerProducts(reserveProducts, productOf(zone))
        .map((lower) => reserves.findIndex((other) => other.name === zone.name && productOf(other) === lower))
        .filter((entry) => entry >= 0),
    );
  }

  /** The most of an entry's product that can be of use in a period: its own requirement, and those below it. */
  usefulMw(entry: number, period: number): number {
    const own = this.zones[entry].requirementMw[period];
    return this.below[entry].reduce((sum, lower) => sum + this.zones[lower].requirementMw[period], own);
  }
}
