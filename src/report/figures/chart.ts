import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { rampColour, type ColourScale } from "../explorer/colour-scale.js";
import { formatNumber, printable, shorten } from "../format.js";
import { Markup, markup } from "../markup.js";
import { shortLabels } from "../market-terms.js";

export const INK: string = "#1c2430";
export const BLUE: string = "#1f5fa8";
export const ORANGE: string = "#d9730d";
export const RED: string = "#c0392b";
export const GREY: string = "#9aa5b1";
export const PALE: string = "#c9dcf1";
/** Okabe and Ito's colours and two more, which colour-blind readers can tell apart. */
export const SERIES: readonly string[] = [
  "#0072b2",
  "#e69f00",
  "#009e73",
  "#cc79a7",
  "#56b4e9",
  "#d55e00",
  "#f0e442",
  "#6a4c93",
  "#7a5c3e",
];

/** In pixels, as the page's grid gives them. */
const WIDTH: Readonly<Record<"half" | "wide", number>> = { half: 514, wide: 1064 };
const LONGEST_LABEL = 22;
/** As many as fit along a chart of half the width. */
const AXIS_LETTERS = 72;

export interface Figure {
  readonly title: string;
  /** How to read it, or what it leaves out. */
  readonly caption?: string;
  readonly wide?: boolean;
  readonly legend?: Markup;
  /** One `svg` element. */
  readonly drawing: Markup;
}

export interface Chart extends Omit<Figure, "drawing"> {
  readonly plot: Plot.PlotOptions;
}

export function figure({ title, caption = "", wide = false, legend, drawing }: Figure): Markup {
  return markup`<figure class="${wide ? "wide" : "half"}">
<figcaption><h2>${title}</h2><p>${printable(caption)}</p></figcaption>
<div class="legend">${legend}</div><div class="drawing">${drawing}</div></figure>\n`;
}

/** Draws a chart as SVG, here and now, so that the page needs no script. */
export function chart({ title, caption, wide = false, legend, plot }: Chart): Markup {
  const svg = Plot.plot({
    document: parseHTML("<html></html>").document,
    width: wide ? WIDTH.wide : WIDTH.half,
    height: 270,
    marginLeft: 56,
    marginTop: 26,
    marginBottom: 38,
    ariaLabel: title,
    ...plot,
    x: { labelArrow: "none", labelAnchor: "center", ...plot.x },
    y: { labelArrow: "none", ...plot.y },
  });
  // The page's policy admits only its own styles.
  svg.querySelector("style")?.remove();
  // A hundredth of a pixel is finer than any printer, and halves the page.
  const drawing = svg.outerHTML.replace(/<[^>]*>/g, (tag) => tag.replace(/(\d\.\d\d)\d+/g, "$1"));
  return figure({ title, caption, wide, legend, drawing: new Markup(drawing) });
}

/** A name as it fits beside an axis. */
export function shortLabel(name: string): string {
  return shorten(printable(name), LONGEST_LABEL);
}

/** The margin that the longest label needs. */
export function labelMargin(labels: readonly string[]): number {
  return 16 + 7 * Math.max(4, ...labels.map((label) => label.length));
}

export function swatches(entries: readonly (readonly [label: string, colour: string])[]): Markup {
  return markup`${entries.map(([label, colour]) => markup`<span><svg viewBox="0 0 1 1"><path d="M0 0h1v1H0z" fill="${colour}"/></svg>${printable(label)}</span>`)}`;
}

/** The lowest and highest of values that may be too many to spread into arguments. */
export function extent(values: readonly number[]): [number, number] {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

export function rampLegend({ low, high }: ColourScale): Markup {
  const count = 30;
  const bands = Array.from(
    { length: count },
    (_, k) => markup`<path d="M${k} 0H${count}v1H${k}z" fill="${rampColour(k / (count - 1))}"/>`,
  );
  const ramp = markup`<svg class="ramp" viewBox="0 0 ${count} 1" preserveAspectRatio="none"${low === "" ? " hidden" : ""}>${bands}</svg>`;
  return markup`<span><span class="low">${low}</span>${ramp}<span class="high">${high}</span></span>`;
}

export interface Bar {
  readonly label: string;
  readonly value: number;
  /** Stands beside the bar. */
  readonly text: string;
}

/** A wide chart with a bar a row, and perhaps a line to compare them with. */
export function barChart(
  about: Pick<Chart, "title" | "caption">,
  unit: string | null,
  bars: readonly Bar[],
  line?: Omit<Bar, "text">,
): Markup {
  const lines = line ? [line] : [];
  const values = [0, ...[...lines, ...bars].map(({ value }) => value)];
  const y = (_: unknown, k: number): number => k;
  const beside = {
    x: ({ value }: Bar): number => Math.max(0, value),
    y,
    textAnchor: "start",
    dx: 6,
  } as const;
  return chart({
    ...about,
    wide: true,
    legend: swatches(lines.map(({ label }) => [label, ORANGE])),
    plot: {
      height: 50 + 26 * bars.length,
      marginTop: 6,
      marginLeft: labelMargin(bars.map(({ label }) => label)),
      marginRight: 180,
      x: { label: unit, grid: true, domain: [Math.min(...values), Math.max(0.001, ...values)] },
      y: { type: "band", label: null, tickFormat: (k: number) => bars[k].label, tickSize: 0, padding: 0.25 },
      marks: [
        Plot.barX(bars, { x: "value", y, fill: BLUE }),
        Plot.ruleX(lines, { x: "value", stroke: ORANGE, strokeWidth: 2 }),
        Plot.text(bars, { ...beside, text: "text", fill: INK, stroke: "white" }),
      ],
    },
  });
}

/** The axis of a horizon. Period t covers t ± ½. */
export function periodAxis(periods: number, labels?: readonly string[]): Plot.ScaleOptions {
  const texts = labels && shortLabels(labels).map(shortLabel);
  const most = texts ? Math.floor(AXIS_LETTERS / (3 + Math.max(...texts.map(({ length }) => length)))) : 12;
  const step =
    [1, 2, 3, 6, 12, 24].find((step) => periods / step <= most) ?? 24 * Math.ceil(periods / (24 * most));
  // Stamps are round from the first period on, and numbers from the last of a step.
  const first = texts ? 1 : step;
  const ticks = Array.from({ length: Math.floor((periods - first) / step) + 1 }, (_, k) => first + k * step);
  const tickFormat = texts ? (period: number): string => texts[period - 1] : "d";
  return { label: "Period", domain: [0.5, periods + 0.5], ticks, tickFormat };
}

/** Of the k-th of several lines. Each is thinner than those under it, so that equal lines all show. */
export function seriesLine(k: number, count: number): { stroke: string; strokeWidth: number } {
  return { stroke: SERIES[k], strokeWidth: count === 1 ? 2 : 1.25 + 1.5 * (count - 1 - k) };
}

/** A legend of lines that names each one's twin, where an earlier line has the same values to the cent. */
export function seriesLegend(
  names: readonly string[],
  lines: readonly (readonly (number | null)[])[],
): [string, string][] {
  const texts = lines.map((values) => String(values.map((value) => formatNumber(value))));
  return names.map((name, k) => {
    const twin = texts.indexOf(texts[k]);
    return [twin < k ? `${name} (same as ${names[twin]})` : name, SERIES[k]];
  });
}

/** The corners of a line that holds each value for its whole period. */
export function steps(values: readonly number[]): [number, number][] {
  return values.flatMap((value, t): [number, number][] => [
    [t + 0.5, value],
    [t + 1.5, value],
  ]);
}
