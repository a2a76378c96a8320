import type { Bus, Network } from "../../network/network.js";
import { colourScale } from "../explorer/colour-scale.js";
import { placeLabel } from "../explorer/data.js";
import { busTooltip, linkPath, type Link, type Point } from "../explorer/drawing.js";
import { printable, rounded, shorten } from "../format.js";
import { markup, type Markup } from "../markup.js";
import { extent, figure, GREY, INK, rampLegend, swatches } from "./chart.js";
import { layOut } from "./layout.js";
import { mapPoints, spreadTwins } from "./map.js";

/** Up to this many buses carry a label, and up to the next a tooltip. */
const MOST_LABELS = 150;
const MOST_TOOLTIPS = 5000;
const LONGEST_LABEL = 10;
/** In pixels. */
const WIDTH = 600;
const MARGIN = 26;
/** A branch counts as full from here, in percent of its rating. */
export const FULL_PERCENT: number = 99.9;

interface Ends {
  readonly from: number;
  readonly to: number;
}

export interface Loading extends Ends {
  readonly loadingPercent: number | null;
}

/** The buses that a diagram shows, in the order of its values. */
export class DiagramBuses {
  readonly buses: readonly Bus[];
  readonly links: readonly Link[];
  private readonly positions: ReadonlyMap<number, number>;

  constructor(network: Network, ids: readonly (number | null)[]) {
    const byId = new Map<number | null, Bus>(network.buses.map((bus) => [bus.id, bus]));
    this.buses = ids.flatMap((id) => byId.get(id) ?? []);
    this.positions = new Map(this.buses.map(({ id }, position) => [id, position]));
    this.links = this.linksOf([...network.branches, ...network.dcLines].filter(({ inService }) => inService));
  }

  fullLinks(loadings: readonly Loading[]): Link[] {
    return this.linksOf(loadings.filter(({ loadingPercent }) => (loadingPercent ?? 0) >= FULL_PERCENT));
  }

  private linksOf(lines: readonly Ends[]): Link[] {
    return lines
      .map(({ from, to }): Link => [this.positions.get(from) ?? -1, this.positions.get(to) ?? -1])
      .filter((link) => !link.includes(-1));
  }
}

export interface Diagram {
  readonly title: string;
  readonly shown: DiagramBuses;
  /** What colours each bus. */
  readonly values: readonly number[];
  readonly unit: string;
  readonly digits?: number;
  readonly fullLinks: readonly Link[];
  /** The position of a bus to ring. */
  readonly chosen?: number;
}

/** Scales the points to pixels, in the middle of the width. */
function fitted(points: readonly Point[], mostHeight: number): { points: Point[]; height: number } {
  const [[left, right], [top, bottom]] = [0, 1].map((axis) => extent(points.map((point) => point[axis])));
  const fit = Math.min((WIDTH - 2 * MARGIN) / (right - left), mostHeight / (bottom - top));
  const scale = Number.isFinite(fit) ? fit : 0;
  return {
    points: points.map(([x, y]) => [
      WIDTH / 2 + scale * (x - (left + right) / 2),
      MARGIN + scale * (y - top),
    ]),
    height: Math.ceil(scale * (bottom - top)) + 2 * MARGIN,
  };
}

/** The page's script repaints this, and finds its parts by their classes. */
export function networkDiagram({ title, shown, values, unit, digits, fullLinks, chosen }: Diagram): Markup {
  const { buses, links } = shown;
  const onMap = mapPoints(buses, links);
  const radius = Math.max(1.2, Math.min(12, 50 / Math.sqrt(buses.length)));
  const { points: placed, height } = fitted(
    onMap ?? layOut(buses.length, links),
    buses.length > 10 ? 460 : 260,
  );
  const points = onMap ? spreadTwins(placed, radius) : placed;
  const scale = colourScale(values, unit, digits);
  const labels = buses.map(({ id, name }) => placeLabel({ bus: id, busName: name }));
  const dots = points.map(([x, y], bus) => {
    const tooltip =
      buses.length <= MOST_TOOLTIPS
        ? markup`<title>${busTooltip(labels[bus], values[bus], unit, digits)}</title>`
        : "";
    return markup`<circle data-bus="${bus}" cx="${rounded(x, 1)}" cy="${rounded(y, 1)}" r="${rounded(radius, 1)}" fill="${scale.colourOf(values[bus])}">${tooltip}</circle>`;
  });
  const ring =
    chosen === undefined
      ? ""
      : markup`<circle class="chosen" transform="translate(${points[chosen].join(" ")})" r="${radius + 4}" fill="none" stroke="${INK}" stroke-width="2"/>`;
  const full = markup`<path class="full" d="${linkPath(points, fullLinks)}" stroke="${INK}" stroke-width="3.5" stroke-linecap="round" pointer-events="none"/>`;
  // In a crowd the full branches go on top of the buses, or they would be lost.
  const layers = buses.length > MOST_LABELS ? [dots, full] : [full, dots, busLabels(buses, points, radius)];
  return figure({
    title,
    caption: onMap
      ? "The buses stand at their coordinates, with north at the top."
      : "The layout follows the branches, not the map.",
    legend: markup`${rampLegend(scale)}${swatches([["branch at or over its limit", INK]])}`,
    drawing: markup`<svg viewBox="0 0 ${WIDTH} ${height}" role="img" aria-label="Network diagram">
<path d="${linkPath(points, links)}" stroke="${GREY}" stroke-width="${rounded(Math.min(1.5, radius / 4), 1)}"/>${ring}${layers}</svg>`,
  });
}

/** A label that would lie on an earlier one is left out. A few buses go by their names, and more by their numbers. */
function busLabels(buses: readonly Bus[], points: readonly Point[], radius: number): Markup {
  const fontSize = buses.length > 40 ? 9 : 12;
  const placed: { x: number; y: number; text: string }[] = [];
  buses.forEach(({ id, name }, bus) => {
    const text = name !== undefined && buses.length <= 20 ? shorten(printable(name), LONGEST_LABEL) : `${id}`;
    const [x, y] = [points[bus][0], points[bus][1] - radius - 4];
    const isCovered = placed.some(
      (other) =>
        Math.abs(other.y - y) < fontSize &&
        Math.abs(other.x - x) < 0.33 * fontSize * (text.length + other.text.length),
    );
    if (!isCovered) placed.push({ x, y, text });
  });
  const texts = placed.map(
    ({ x, y, text }) => markup`<text x="${rounded(x, 1)}" y="${rounded(y, 1)}">${text}</text>`,
  );
  return markup`<g font-size="${fontSize}" text-anchor="middle" fill="${INK}" stroke="white" stroke-width="2.5" paint-order="stroke" pointer-events="none">${texts}</g>`;
}
