import {
  accountOf,
  diagramTitle,
  pricesOf,
  type ExplorerData,
  type ExplorerPeriod,
} from "../explorer/data.js";
import { pack, type RulePrices } from "../explorer/pack.js";
import { printable } from "../format.js";
import { dataBlock, markup, type Markup } from "../markup.js";
import { networkDiagram, type DiagramBuses } from "./diagram.js";

export interface Explorer {
  readonly currency: string;
  readonly rules: readonly RulePrices[];
  readonly periods: readonly Omit<ExplorerPeriod, "byRule">[];
  /** Absent without a network. */
  readonly shown?: DiagramBuses;
}

function remarks(lines: readonly string[]): Markup[] {
  return lines.map((line) => markup`<p class="remark">${line}</p>`);
}

function accountPanel(data: ExplorerData): Markup {
  const { title, summary, rows, notes } = accountOf(data, data.first);
  const cells = rows.map(
    ({ label, detail, amount }) =>
      markup`<tr><td class="text"><div>${label}</div><small>${detail}</small></td><td class="number">${amount}</td></tr>`,
  );
  return markup`<div class="account" aria-live="polite"><h2>${title}</h2><p>${summary}</p>
<table><tbody>${cells}</tbody></table>${remarks(notes)}</div>`;
}

/** A price's account, beside the network coloured by price. The page's script lets the reader choose the price. */
export function priceExplorer({ shown, currency, rules, periods }: Explorer): Markup {
  const { omissions, ...packed } = pack(rules, periods);
  const data: ExplorerData = {
    ...packed,
    currency,
    places: rules[0].prices[0].map(({ bus, busName }) => ({ bus, busName })),
    rules: rules.map(({ name, accounts }) => ({ name, notes: accounts.notes })),
    isTimed: periods.length > 1,
  };
  const { first } = data;
  const diagram =
    shown &&
    networkDiagram({
      title: diagramTitle(data, first),
      shown,
      values: pricesOf(data, first),
      unit: `${printable(currency)}/MWh`,
      fullLinks: data.periods[first.period].fullLinks,
      chosen: first.bus,
    });
  const leftOut = `For its size this page holds only ${omissions.join(" and ")}: those whose prices differ most by bus, or are highest. --json holds all.`;
  return markup`<section class="explorer"><div class="panes">${diagram}${accountPanel(data)}</div>
${remarks(omissions.length > 0 ? [leftOut] : [])}${dataBlock(data)}</section>\n`;
}
