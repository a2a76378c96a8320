import {
  accountOf,
  diagramTitle,
  pricesOf,
  type ExplorerData,
  type ExplorerPeriod,
} from "../explorer/data.js";
import { fitToPage } from "../explorer/pack.js";
import { dataBlock, markup, type Markup } from "../html/markup.js";
import { extent } from "./chart.js";
import { networkDiagram, type DiagramBuses } from "./diagram.js";

export interface Explorer extends Pick<ExplorerData, "currency" | "rules" | "periods"> {
  /** Absent without a network. */
  readonly shown?: DiagramBuses;
}

function lmpsOf({ byRule: [{ lmps }] }: ExplorerPeriod): readonly number[] {
  return typeof lmps === "object" ? lmps : [lmps];
}

/** Where an analyst looks first: at prices that differ by bus, and else at high ones. */
function interestOf(periods: readonly ExplorerPeriod[]): number[] {
  const ranges = periods.map((period) => extent(lmpsOf(period)));
  const [, top] = extent(ranges.map(([, high]) => high));
  return ranges.map(([low, high]) => (high > low ? high - low : high - top));
}

function indexOfGreatest(values: readonly number[]): number {
  return values.indexOf(extent(values)[1]);
}

/** A price's account, beside the network coloured by price. The page's script lets the reader choose the price. */
export function priceExplorer({ shown, currency, rules, periods: all }: Explorer): Markup {
  const buses = shown?.labels() ?? [];
  const { periods, omissions } = fitToPage(all, Math.max(1, buses.length), interestOf(all));
  const period = indexOfGreatest(interestOf(periods));
  const first = { period, bus: indexOfGreatest(lmpsOf(periods[period])), rule: 0 };
  const data: ExplorerData = { currency, buses, rules, periods, isTimed: all.length > 1, first };
  const diagram =
    shown &&
    networkDiagram({
      title: diagramTitle(data, first),
      shown,
      values: pricesOf(data, first),
      unit: `${currency}/MWh`,
      fullLinks: periods[period].fullLinks,
      chosen: first.bus,
    });
  const { title, rows, notes } = accountOf(data, first);
  const cells = rows.map(
    ({ label, detail, amount }) =>
      markup`<tr><td class="text">${label}<small>${detail}</small></td><td class="number">${amount}</td></tr>`,
  );
  const remarks = (lines: readonly string[]): Markup[] =>
    lines.map((line) => markup`<p class="remark">${line}</p>`);
  const leftOut =
    omissions.length > 0 ? [`${omissions.join(" ")} The result of --json holds everything.`] : [];
  return markup`<section class="explorer"><div class="panes">${diagram}
<div class="account" aria-live="polite"><h2>${title}</h2><table><tbody>${cells}</tbody></table>${remarks(notes)}</div>
</div>${remarks(leftOut)}${dataBlock(data)}</section>\n`;
}
