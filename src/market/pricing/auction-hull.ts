import { sumOf } from "../../core/sum.js";
import { demandOf, forEnergy } from "../commitment/auction/dispatch.js";
import { type Group, groupOffers } from "../commitment/auction/groups.js";
import { clipped, supplyAt } from "../commitment/auction/offer.js";
import { AuctionRelaxation } from "../commitment/auction/relaxation.js";
import type { Auction, OfferCurve } from "../model/bidder.js";
import type { Clearing } from "../model/outcome.js";
import type { ResourceSchedule } from "../model/resource.js";
import { type Schedule, joinSchedules } from "../model/schedule.js";
import { NO_PRICE, ROUNDING } from "../model/tolerances.js";
import { type AuctionPrices, chooseInRange, joinPrices, type Pricing } from "./rule.js";

/** Past this price every unit of a valid market is at a limit. */
const HUGE = 1e30;
/** Stands for no limit. A unit spreads its fixed cost over it, so the nearer limit that the search takes would not do. */
const UNLIMITED_MW = 1e20;

/** The convex hull prices of a market whose every period is an auction. */
export async function auctionHull({ problem: { auctions = [] } }: Clearing): Promise<Pricing> {
  const periods = auctions.map(hullOf);
  return {
    ...joinPrices(periods),
    hullCeiling: sumOf(periods, ({ hullCeiling }) => hullCeiling),
    mixtures: [],
    relaxedDispatch: joinSchedules(periods.map(({ relaxedDispatch }) => relaxedDispatch)),
  };
}

/**
 * Maximizes q(p) = p·D − Σ max (p·y − cost(y)) for one period and one node. Its slope, demand less supply, never
 * rises with p, so bisection finds both ends of the interval where it changes sign.
 */
function hullOf(auction: Auction): AuctionPrices & { hullCeiling: number; relaxedDispatch: Schedule } {
  const offers = auction.bidders.map(({ on, off }) => ({ on: finite(on), off: finite(off) }));
  const { demandMw, unserved } = demandOf(auction);
  const groups = groupOffers(unserved ? [...offers, { on: unserved }] : offers, demandMw, offers.length);
  const relaxation = new AuctionRelaxation(groups, demandMw);
  const low = threshold((price) => relaxation.respond(price).missingMw <= 0);
  const high = threshold((price) => relaxation.respond(price).missingMw < 0);
  // The tolerance on the balance widens a single price by a hair.
  const isPoint = high - low < NO_PRICE * (1 + Math.min(Math.abs(low), Math.abs(high)));
  const middle = tidy((low + high) / 2);
  const chosen = isPoint ? chooseInRange(auction, middle, middle) : chooseInRange(auction, low, high);
  const price = auction.requirements.ofKind("energy", chosen.prices)[0][0];
  // On one side of the price, q may fall without limit.
  const hair = ROUNDING * (1 + Math.abs(price));
  const hullCeiling = Math.max(...[-hair, hair].map((step) => relaxation.respond(price + step).bound));
  return { ...chosen, hullCeiling, relaxedDispatch: dispatchAt(auction, groups, relaxation, price) };
}

function finite(curve: OfferCurve | undefined): OfferCurve | undefined {
  return curve && clipped(curve, UNLIMITED_MW);
}

/** Drops the digits that bisection cannot settle, so that a price equal to an offer reads as that offer. */
function tidy(price: number): number {
  return Math.abs(price) < 1e-13 ? 0 : Number(price.toPrecision(14));
}

/** The price from which a test holds that, once true, stays true. */
function threshold(holds: (price: number) => boolean): number {
  let [below, above] = [-1, 1];
  for (; holds(below); below *= 64) if (below < -HUGE) return -Infinity;
  for (; !holds(above); above *= 64) if (above > HUGE) return Infinity;
  while (above - below > 1e-15 * Math.max(1, Math.abs(above))) {
    const middle = (below + above) / 2;
    if (holds(middle)) above = middle;
    else below = middle;
  }
  return tidy(above);
}

/** The weighted mean of the responses just below and just above the price that meets demand. */
function dispatchAt(
  auction: Auction,
  groups: readonly Group[],
  relaxation: AuctionRelaxation,
  price: number,
): Schedule {
  const [below, above] = [-1, 1].map((side) => {
    const at = price + side * NO_PRICE * (1 + Math.abs(price));
    const { missingMw } = relaxation.respond(at);
    const on = groups.map(({ members }, g) => relaxation.chosen[g] / members.length);
    return { missingMw, on, mw: groups.map((group, g) => supplyAt(on[g] ? group.on : group.off, at, false)) };
  });
  const step = below.missingMw - above.missingMw;
  const share = step > 0 ? Math.min(1, Math.max(0, below.missingMw / step)) : 0;
  const { bidders } = auction;
  const resources = new Array<ResourceSchedule>(bidders.length);
  let unservedMw = 0;
  groups.forEach(({ members, last }, g) => {
    const [on, mw] = (["on", "mw"] as const).map(
      (key) => below[key][g] + share * (above[key][g] - below[key][g]),
    );
    if (last) unservedMw = mw;
    for (const k of last ? [] : members) resources[k] = bidders[k].scheduleAt(on, mw);
  });
  return { resources, shortfallMw: forEnergy(auction, unservedMw) };
}
