import type { PolynomialResult } from "../../polynomial/methods/result.js";
import { formatNumber, formatSignificant } from "../format.js";
import type { Markup } from "../markup.js";
import { barChart } from "./chart.js";

/** Only a comparison of methods has a chart. */
export function polynomialFigures({ methods, sense, lowerBound, upperBound }: PolynomialResult): Markup[] {
  const tried = methods.filter(({ status }) => status !== "skipped");
  if (tried.length < 2) return [];
  const bars = tried.map(({ method, bound, seconds }) => ({
    label: method,
    value: bound ?? 0,
    text: `${bound === null ? "no bound" : formatSignificant(bound)} in ${formatNumber(seconds)} s`,
  }));
  const value = sense === "minimize" ? upperBound : lowerBound;
  const best = value === null ? undefined : { label: `best point, ${formatSignificant(value)}`, value };
  const [side, tighter] = sense === "minimize" ? ["Lower", "higher"] : ["Upper", "lower"];
  return [
    barChart({ title: `${side} bound by method`, caption: `The ${tighter}, the tighter.` }, null, bars, best),
  ];
}
