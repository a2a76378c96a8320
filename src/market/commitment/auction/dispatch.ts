import type { Auction, OfferCurve } from "../../model/bidder.js";
import type { ByRequirement, RequirementKey } from "../../model/requirement.js";
import type { Schedule } from "../../model/schedule.js";
import { ROUNDING } from "../../model/tolerances.js";
import { costAt, flatCurve, highest, marginalCost, supplyAt } from "./offer.js";

const ENERGY: RequirementKey = { kind: "energy", place: 0 };
/** At one price: before its three stages, and after each. */
const STEPS = 4;

/** So many units with one curve. They share its load equally. */
export interface Holding {
  readonly curve: OfferCurve;
  readonly count: number;
  /** Among offers at the same price, it is taken after all others. */
  readonly last?: boolean;
}

export interface AuctionDispatch {
  /** By holding, what each of its units injects. */
  readonly injections: readonly number[];
  readonly cost: number;
}

/** What rounding may leave of a balance, for sums of this size. */
export function balanceTolerance(mw: number): number {
  return 1e-10 + 1e-13 * Math.abs(mw);
}

/**
 * Minimizes Σ cost(y) subject to Σ y = demand, exactly, for finite curves that can meet the demand. Supply is
 * linear in the price between the marginal costs at the ends of the pieces, so a bisection over those finds two
 * neighbouring dispatches with the answer between them. Offers at one price share the load in proportion,
 * and so do bids. Where an offer and a bid have one price, as much is traded as can be.
 */
export function dispatchHoldings(holdings: readonly Holding[], demandMw: number): AuctionDispatch {
  const corners: number[] = [];
  const held = holdings.filter(({ count }) => count > 0);
  for (const { curve } of held) {
    for (const piece of curve) corners.push(marginalCost(piece, piece.from), marginalCost(piece, piece.to));
  }
  const prices = new Float64Array(corners).sort();
  // At each price the supply rises in stages: the offers there are taken, then its bids left, then the last offers taken.
  const distinct: number[] = [];
  for (const price of prices) if (price !== distinct[distinct.length - 1]) distinct.push(price);
  const injectionAt = ({ curve, last }: Holding, step: number): number => {
    const stage = last ? 3 : highest(curve) <= 0 ? 2 : 1;
    return supplyAt(curve, distinct[Math.floor(step / STEPS)], step % STEPS >= stage);
  };
  const totalAt = (step: number): number => {
    let total = 0;
    for (const holding of held) total += holding.count * injectionAt(holding, step);
    return total;
  };

  let [below, above] = [0, STEPS * distinct.length - 1];
  while (above - below > 1) {
    const middle = (below + above) >> 1;
    if (totalAt(middle) < demandMw) below = middle;
    else above = middle;
  }
  const [missing, spare] = [demandMw - totalAt(below), totalAt(above) - demandMw];
  const tolerance = balanceTolerance(demandMw);
  const injections = holdings.map((holding) => {
    const low = injectionAt(holding, below);
    if (missing <= tolerance) return low;
    const high = injectionAt(holding, above);
    return spare <= tolerance ? high : low + ((high - low) * missing) / (missing + spare);
  });
  const cost = holdings.reduce((sum, { curve, count }, k) => sum + count * costAt(curve, injections[k]), 0);
  return { injections, cost };
}

/** An auction's demand, and as an offer the part of it that may go unserved. */
export function demandOf({ requirements }: Auction): { demandMw: number; unserved?: OfferCurve } {
  const { quantityMw, shortfall } = requirements.all[requirements.positionOf(ENERGY)];
  const pieces = shortfall.flatMap(({ mw, price }) => (mw[0] === 0 ? [] : flatCurve(mw[0], price)));
  return { demandMw: quantityMw[0], unserved: pieces.length > 0 ? pieces : undefined };
}

/** A value for an auction's energy, and 0 for each reserve, of which it requires none. */
export function forEnergy({ requirements }: Auction, value: number): ByRequirement<number> {
  return requirements.all.map(({ kind }) => [kind === "energy" ? value : 0]);
}

/**
 * The prices at which no unit would change its output with its state fixed: from the greatest marginal cost of
 * giving less to the least of giving more. Either end may be infinite.
 */
export function auctionPriceRange(auction: Auction, schedule: Schedule): [number, number] {
  let [low, high] = [-Infinity, Infinity];
  const narrow = (curve: OfferCurve | undefined, y: number): void => {
    const hair = ROUNDING * (1 + Math.abs(y));
    for (const piece of curve ?? []) {
      if (y > piece.from + hair && y <= piece.to + hair) low = Math.max(low, marginalCost(piece, y));
      if (y < piece.to - hair && y >= piece.from - hair) high = Math.min(high, marginalCost(piece, y));
    }
  };
  auction.bidders.forEach((bidder, k) => {
    const { on, injectionMw } = bidder.stateIn(schedule.resources[k]);
    narrow(on ? bidder.on : bidder.off, injectionMw);
  });
  narrow(demandOf(auction).unserved, schedule.shortfallMw[auction.requirements.positionOf(ENERGY)][0]);
  // Units strictly between their limits agree on the price only to rounding error.
  return high - low <= ROUNDING * Math.min(Math.abs(low), Math.abs(high)) && Number.isFinite(low - high)
    ? [low, low]
    : [low, high];
}
