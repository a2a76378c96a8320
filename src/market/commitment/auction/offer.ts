import type { OfferCurve, Piece } from "../../model/bidder.js";

/** A supply from 0 to `most` at one price. */
export function flatCurve(most: number, price: number): OfferCurve {
  const [from, to] = most < 0 ? [most, 0] : [0, most];
  return [{ from, to, fixed: 0, slope: price, curvature: 0 }];
}

/** The curve with no injection beyond ±reach. */
export function clipped(curve: OfferCurve, reach: number): OfferCurve {
  return curve.map((piece) => ({
    ...piece,
    from: Math.max(piece.from, -reach),
    to: Math.min(piece.to, reach),
  }));
}

export function lowest(curve: OfferCurve): number {
  return curve[0].from;
}

export function highest(curve: OfferCurve): number {
  return curve[curve.length - 1].to;
}

export function marginalCost({ slope, curvature }: Piece, y: number): number {
  return curvature === 0 ? slope : slope + 2 * curvature * y;
}

export function costAt(curve: OfferCurve, y: number): number {
  let k = 0;
  while (k + 1 < curve.length && y > curve[k].to) k++;
  return curve[k].fixed + y * (curve[k].slope + y * curve[k].curvature);
}

/** The least, or the greatest, injection that earns most at a price. */
export function supplyAt(curve: OfferCurve, price: number, greatest: boolean): number {
  for (let k = 0; k < curve.length; k++) {
    const piece = curve[k];
    const atEnd = marginalCost(piece, piece.to);
    if (price > atEnd) continue;
    const atStart = marginalCost(piece, piece.from);
    if (price === atEnd && (greatest || atStart < atEnd)) continue;
    if (price <= atStart) return piece.from;
    return Math.min(piece.to, Math.max(piece.from, (price - piece.slope) / (2 * piece.curvature)));
  }
  return highest(curve);
}
