import { Fields, type NumberRule } from "../../../core/fields.js";
import { sumOf } from "../../../core/sum.js";
import { brief, briefUnless } from "../../model/brief.js";
import type { ReserveOfferInput } from "../../model/input.js";
import type { Market, ReserveOffer, ReserveProduct, Series, Store, Unit } from "../../model/market.js";
import type { Setting } from "../../model/problem.js";
import { awardOf, productOf } from "../../model/reserves.js";
import type { ResourceSchedule, Supply } from "../../model/resource.js";
import type { Timeline } from "../../model/timeline.js";

const LIMIT: NumberRule = { least: 0, infinite: true };

/** A reserve offer that some zone has a use for, as the solvers see it. */
export interface Award extends ReserveOffer {
  readonly product: ReserveProduct;
  readonly quantity: string;
  /** For a MW and period. */
  readonly price: Series;
  /** By period: the most that a zone has a use for. */
  readonly usefulMw: Series;
  /** The entries of `Market.reserves` that it counts towards. */
  readonly zones: readonly number[];
}

type Provider = Pick<Unit, "reserveOffers" | "reserveZones">;

export function awardsOf({ reserveOffers, reserveZones }: Provider, setting: Setting): Award[] {
  if (reserveOffers === undefined) return [];
  const { market, timeline, cascade } = setting;
  return Object.entries(reserveOffers).flatMap(([name, offer]) => {
    const zones = reserveZones.filter((zone) => productOf(market.reserves[zone]) === name);
    const product = market.reserveProducts?.find((each) => each.name === name);
    const price = offer.price.map((hourly) => timeline.perPeriod(hourly));
    const usefulMw = timeline.series((t) => Math.max(...zones.map((zone) => cascade.usefulMw(zone, t))));
    if (product === undefined || !usefulMw.some((mw) => mw > 0)) return [];
    return [{ ...offer, product, quantity: awardOf(name), price, usefulMw, zones }];
  });
}

export function awardSupplies(awards: readonly Award[]): Supply[] {
  return awards.flatMap(({ quantity, zones, price }) => {
    const isFree = price.every((each) => each === 0);
    return zones.map((place): Supply => ({ kind: "reserve", place, quantity, weight: 1, isFree }));
  });
}

export function freeAwards(awards: readonly Award[]): Award[] {
  return awards.map((award) => ({ ...award, price: award.price.map(() => 0) }));
}

/** What a schedule's awards cost in a period. */
export function awardCost(awards: readonly Award[], schedule: ResourceSchedule, t: number): number {
  return sumOf(awards, ({ quantity, price }) => price[t] * (schedule[quantity]?.[t] ?? 0));
}

/** The `reserveAwards` of a result. */
export function listAwards(awards: readonly Award[], schedule: ResourceSchedule): Record<string, number[]> {
  return Object.fromEntries(awards.map(({ product, quantity }) => [product.name, [...schedule[quantity]]]));
}

/** Validates `reserveOffers`. `offlineMw` gives the default of that field. */
export function readReserveOffers(
  offers: Readonly<Record<string, ReserveOfferInput>>,
  path: string,
  { timeline, products }: ReadingContext,
  offlineMw: (product: ReserveProduct) => Series | undefined = () => undefined,
): Record<string, ReserveOffer> {
  const names = products.map(({ name }) => name);
  new Fields(offers, path, names);
  const { periods } = timeline;
  const entries = products.flatMap((product): [string, ReserveOffer][] => {
    const offer = Object.hasOwn(offers, product.name) ? offers[product.name] : undefined;
    if (offer === undefined) return [];
    const fields = new Fields(offer, `${path}.${product.name}`, ["price", "maxMw", "offlineMw"]);
    const stated = fields.series("offlineMw", periods, 0, LIMIT);
    if (product.state === "online" && stated.some((mw) => mw > 0))
      fields.fail("offlineMw", `${product.name} is held only online`);
    const read = {
      price: fields.series("price", periods, 0, { least: 0 }),
      maxMw: fields.series("maxMw", periods, Infinity, LIMIT),
      offlineMw: (offer.offlineMw === undefined ? offlineMw(product) : undefined) ?? stated,
    };
    return [[product.name, read]];
  });
  return Object.fromEntries(entries);
}

/** What the reader of a resource must know of its market. */
export interface ReadingContext {
  readonly timeline: Timeline;
  readonly products: readonly ReserveProduct[];
}

/** The `reserveZones` of a result, if the resource is in any. */
export function listZones(
  { reserves }: Market,
  { reserveZones }: Provider,
): Record<string, string[]> | undefined {
  if (reserveZones.length === 0) return undefined;
  const byProduct = new Map<string, string[]>();
  for (const zone of reserveZones.map((k) => reserves[k]))
    byProduct.set(productOf(zone), [...(byProduct.get(productOf(zone)) ?? []), zone.name]);
  return Object.fromEntries(byProduct);
}

export function reserveOffersOf(
  { reserveOffers = {} }: Unit | Store,
  { reserveProducts = [] }: Market,
): Record<string, ReserveOfferInput> | undefined {
  const entries = Object.entries(reserveOffers).map(([name, { price, maxMw, offlineMw }]) => {
    // Of a product that is only held offline, the default is not 0.
    const isOffline = reserveProducts.find((product) => product.name === name)?.state === "offline";
    const offer: ReserveOfferInput = {
      price: briefUnless(0, price),
      maxMw: briefUnless(Infinity, maxMw),
      offlineMw: isOffline ? brief(offlineMw) : briefUnless(0, offlineMw),
    };
    return [name, offer];
  });
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}
