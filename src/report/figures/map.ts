import type { Bus } from "../../network/network.js";
import type { Link, Point } from "../explorer/drawing.js";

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

/** Moves apart the buses of one substation, which would hide each other. */
export function spreadTwins(points: readonly Point[], radius: number): Point[] {
  const twins = new Map<string, number[]>();
  points.forEach((point, bus) => twins.set(String(point), [...(twins.get(String(point)) ?? []), bus]));
  return points.map(([x, y], bus) => {
    const group = twins.get(String([x, y])) ?? [bus];
    if (group.length === 1) return [x, y];
    const angle = (2 * Math.PI * group.indexOf(bus)) / group.length;
    const reach = RING * radius * Math.sqrt(group.length / 2);
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  });
}
