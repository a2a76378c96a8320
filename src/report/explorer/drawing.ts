// The parts of a diagram that both the writer of a page and its script draw.
import { formatNumber } from "../format.js";

export type Point = [x: number, y: number];
/** By the positions of two buses. */
export type Link = readonly [from: number, to: number];

/** One SVG path for all links takes a fraction of the text that an element for each would. */
export function linkPath(points: readonly Point[], links: readonly Link[]): string {
  const at = (bus: number): string => points[bus].map((coordinate) => coordinate.toFixed(1)).join(" ");
  return links.map(([from, to]) => `M${at(from)}L${at(to)}`).join("");
}

export function busTooltip(label: string, value: number, unit: string, digits: number = 2): string {
  return `Bus ${label}: ${formatNumber(value, digits)} ${unit}`;
}
