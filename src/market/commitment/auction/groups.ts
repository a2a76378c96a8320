import type { Offer, OfferCurve, Piece } from "../../model/bidder.js";
import type { Holding } from "./dispatch.js";
import { clipped, highest, lowest, marginalCost } from "./offer.js";

/** Interchangeable units. The search decides only how many are on, so it never meets their permutations. */
export interface Group {
  /** Finite curves. A state that the units cannot take repeats the other. */
  readonly on: OfferCurve;
  readonly off: OfferCurve;
  /** Positions among the offers. */
  readonly members: readonly number[];
  /** How many may be on. */
  readonly fewest: number;
  readonly most: number;
  readonly last?: boolean;
}

/** Every offer has a curve, and the market is not `isUnbounded`. The offer at `lastOffer` is taken last. */
export function groupOffers(offers: readonly Offer[], demandMw: number, lastOffer: number = -1): Group[] {
  const all: number[][] = [];
  const byHash = new Map<number, number[][]>();
  offers.forEach((offer, k) => {
    if (k === lastOffer) return void all.push([k]);
    const hash = hashOf(offer.on) ^ (hashOf(offer.off) >> 1);
    const similar = byHash.get(hash) ?? [];
    const members = similar.find(([j]) => isSame(offers[j].on, offer.on) && isSame(offers[j].off, offer.off));
    if (members) return void members.push(k);
    all.push([k]);
    byHash.set(hash, [...similar, all[all.length - 1]]);
  });
  const reach = reachOf(offers, demandMw);
  const finite = (curve: OfferCurve = []): OfferCurve => (reach === Infinity ? curve : clipped(curve, reach));
  return all.map((members) => {
    const { on, off } = offers[members[0]];
    const [fewest, most] = [off ? 0 : members.length, on ? members.length : 0];
    return {
      on: finite(on ?? off),
      off: finite(off ?? on),
      members,
      fewest,
      most,
      last: members[0] === lastOffer,
    };
  });
}

const NUMBERS = new Float64Array(5);
const WORDS = new Int32Array(NUMBERS.buffer);

/** Keys of text would cost a tenth of a whole clearing. Adding 0 turns −0 into 0. */
function hashOf(curve: OfferCurve = []): number {
  let hash = 0;
  for (const { from, to, fixed, slope, curvature } of curve) {
    NUMBERS[0] = from + 0;
    NUMBERS[1] = to + 0;
    NUMBERS[2] = fixed + 0;
    NUMBERS[3] = slope + 0;
    NUMBERS[4] = curvature + 0;
    for (let k = 0; k < WORDS.length; k++) hash = Math.imul(hash ^ (hash >>> 15) ^ WORDS[k], 0x2c1b3c6d);
  }
  return hash;
}

function isSame(first: OfferCurve = [], second: OfferCurve = []): boolean {
  return (
    first.length === second.length &&
    first.every(({ from, to, fixed, slope, curvature }, k) => {
      const other = second[k];
      const sameCost = fixed === other.fixed && slope === other.slope && curvature === other.curvature;
      return sameCost && from === other.from && to === other.to;
    })
  );
}

function piecesOf(offers: readonly Offer[]): Piece[] {
  const pieces: Piece[] = [];
  for (const { on, off } of offers) {
    for (const piece of on ?? []) pieces.push(piece);
    for (const piece of off ?? []) pieces.push(piece);
  }
  return pieces;
}

/** Whether one unit would sell without limit for less than another would pay without limit. */
export function isUnbounded(offers: readonly Offer[]): boolean {
  let [ask, bid] = [Infinity, -Infinity];
  for (const { from, to, slope, curvature } of piecesOf(offers)) {
    if (curvature === 0 && to === Infinity) ask = Math.min(ask, slope);
    if (curvature === 0 && from === -Infinity) bid = Math.max(bid, slope);
  }
  return ask < bid;
}

/**
 * An injection that no unit needs to reach, to stand for "no limit"; Infinity if every unit has limits. Past the
 * marginal costs at all corners one side of the market is at a limit, and that bounds the other side.
 */
function reachOf(offers: readonly Offer[], demandMw: number): number {
  const isOpen = (curve?: OfferCurve): boolean =>
    curve !== undefined && highest(curve) - lowest(curve) === Infinity;
  if (!offers.some(({ on, off }) => isOpen(on) || isOpen(off))) return Infinity;
  let [limited, dearest, responsiveness] = [Math.abs(demandMw), 0, 0];
  for (const piece of piecesOf(offers)) {
    for (const y of [piece.from, piece.to].filter(Number.isFinite)) {
      limited += Math.abs(y);
      dearest = Math.max(dearest, Math.abs(marginalCost(piece, y)));
    }
    if (piece.to - piece.from === Infinity && piece.curvature > 0) responsiveness += 1 / piece.curvature;
  }
  return 1 + 2 * (limited + dearest * responsiveness);
}

/** For each group, its units that are on and then those that are off. */
export function holdingsOf(groups: readonly Group[], counts: ArrayLike<number>): Holding[] {
  const holdings: Holding[] = [];
  groups.forEach(({ on, off, members, last }, g) => {
    holdings.push(
      { curve: on, count: counts[g], last },
      { curve: off, count: members.length - counts[g], last },
    );
  });
  return holdings;
}
