import type { Network } from "../../network/network.js";
import type { BoundResult } from "../../opf/bound/result.js";
import { formatMoney, formatNumber, formatPercent } from "../format.js";
import type { Markup } from "../markup.js";
import { barChart } from "./chart.js";
import { networkFigures } from "./network.js";

/** Without an AC dispatch there is no gap, and the bars are the bounds themselves. */
function gapByStep({ steps, upperBound, targetGapPercent }: BoundResult): Markup {
  const hasGap = upperBound !== null;
  const bars = steps.map(({ label, lowerBound, gapPercent, seconds }) => {
    const value = hasGap ? gapPercent : lowerBound;
    const figure = value === null ? "no bound" : hasGap ? formatPercent(value, 3) : formatMoney(value);
    return { label, value: value ?? 0, text: `${figure} in ${formatNumber(seconds, 1)} s` };
  });
  if (!hasGap) return barChart({ title: "Lower bound by step" }, "$/h", bars);
  const caption = "How far each relaxation's bound lies below the cost of the best AC dispatch.";
  const target =
    targetGapPercent === null
      ? undefined
      : { label: `target, ${targetGapPercent}%`, value: targetGapPercent };
  return barChart({ title: "Gap by step", caption }, "%", bars, target);
}

export function boundFigures(result: BoundResult, network: Network): Markup[] {
  const steps = result.steps.length > 0 ? [gapByStep(result)] : [];
  return [...steps, ...(result.solution ? networkFigures(result.solution, network) : [])];
}
