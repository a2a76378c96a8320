import type { Bus } from "../../network/network.js";
import type { Link, Point } from "../explorer/drawing.js";
import { groupBy } from "../group.js";

/** With a smaller share of buses on the map, too many would stand at invented places. */
const LEAST_PLACED = 0.75;
/** The radius, in pixels for each pixel of a bus's own, of the ring on which buses of one place stand. */
const RING = 1.1;

/**
 * The buses at their coordinates, with north up and distances true at the middle latitude. A bus that has none, as a
 * transformer's star point, stands at a neighbour's. Nothing where the coordinates make no map.
 */
export function mapPoints(buses: readonly Bus[], links: readonly Link[]): Point[] | undefined {
  const places = new Map<number, Point>();
  buses.forEach(({ longitude, latitude }, bus) => {
    if (longitude !== undefined && latitude !== undefined) places.set(bus, [longitude, latitude]);
  });
  const known = [...places.values()];
  if (known.length < LEAST_PLACED * buses.length || new Set(known.map(String)).size < 2) return undefined;

  const neighbours = buses.map((): number[] => []);
  for (const [from, to] of links) {
    neighbours[from].push(to);
    neighbours[to].push(from);
  }
  // A Map's loop also visits what is added during it.
  for (const [bus, place] of places)
    for (const next of neighbours[bus]) if (!places.has(next)) places.set(next, place);
  if (places.size < buses.length) return undefined;

  const meanLatitude = known.reduce((sum, [, latitude]) => sum + latitude, 0) / known.length;
  const shrink = Math.cos((meanLatitude * Math.PI) / 180);
  // Measured from one bus, so that a network across the date line stays whole.
  const east = (longitude: number): number => ((longitude - known[0][0] + 900) % 360) - 180;
  return buses.map((_, bus) => {
    const [longitude, latitude] = places.get(bus) ?? known[0];
    return [shrink * east(longitude), -latitude];
  });
}

/** Moves apart the buses that would hide each other, as those of one substation do. */
export function spreadTwins(points: readonly Point[], radius: number): Point[] {
  const spread = [...points];
  const cellOf = (bus: number): string =>
    String(points[bus].map((pixels) => Math.round(pixels / (2 * radius))));
  for (const group of groupBy([...points.keys()], cellOf).filter(({ length }) => length > 1)) {
    const [x, y] = points[group[0]];
    const reach = RING * radius * Math.sqrt(group.length / 2);
    group.forEach((bus, k) => {
      const angle = (2 * Math.PI * k) / group.length;
      spread[bus] = [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
    });
  }
  return spread;
}
