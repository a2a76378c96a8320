import type { Market, ReserveOffer, ReserveProduct, Series, Unit } from "../model/market.js";
import type { Audit, ResourceSchedule } from "../model/resource.js";

/** What a unit or a store holds of one product that it offers. */
export interface Holding {
  readonly product: ReserveProduct;
  readonly offer: ReserveOffer;
  readonly mw: Series;
}

type Provider = Pick<Unit, "reserveOffers" | "reserveZones">;

/** A product that a schedule says nothing of is not held, and counts towards no zone. */
export function holdingsOf(
  { reserveProducts = [] }: Market,
  { reserveOffers }: Provider,
  schedule: ResourceSchedule,
): Holding[] {
  if (reserveOffers === undefined) return [];
  return Object.entries(reserveOffers).flatMap(([name, offer]) => {
    const product = reserveProducts.find((each) => each.name === name);
    const mw = schedule[`award of ${name}`];
    return product && mw ? [{ product, offer, mw }] : [];
  });
}

/** For each entry of `Market.reserves` that a provider serves, the holding of that entry's product. */
export function servedZones(
  { reserves }: Market,
  { reserveZones }: Provider,
  holdings: readonly Holding[],
): Audit["reserves"] {
  return reserveZones.flatMap((zone) =>
    holdings
      .filter(({ product }) => product.name === (reserves[zone].product ?? "reserve"))
      .map(({ mw }) => ({ zone, mw })),
  );
}

/** In $ an hour, added up over the periods. */
export function hourlyCostOf(holdings: readonly Holding[]): number {
  let cost = 0;
  for (const { offer, mw } of holdings) mw.forEach((held, t) => (cost += offer.price[t] * held));
  return cost;
}

/** Whether a product is another, or cascades down to it. */
export function isAtLeast({ reserveProducts = [] }: Market, better: string, lower: string): boolean {
  let name: string | null | undefined = better;
  while (name && name !== lower) name = reserveProducts.find((product) => product.name === name)?.cascadesTo;
  return name === lower;
}

export function total(holdings: readonly Holding[], amount: (holding: Holding) => number): number {
  return holdings.reduce((sum, holding) => sum + amount(holding), 0);
}
