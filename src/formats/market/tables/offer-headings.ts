// Which headings of a table of offers are not taken at their word.
import { nameKey } from "../../../core/wording.js";
import { type Meaning, RANKS } from "../../columns/vocabulary.js";
import { flagOf } from "../../text/row.js";
import type { Grid } from "../../text/table.js";
import { FIRST_COLUMNS, OFFER_COLUMNS } from "./offer-columns.js";

/** Whether the first release could read the table: it has our three required headings, and no name twice. */
export function isFirstFormat({ names, body }: Grid): boolean {
  const [name, ...others] = ["name", "maxmw", "marginalcost"].map((key) => names.map(nameKey).indexOf(key));
  return (
    ![name, ...others].includes(-1) && new Set(body.map(({ cells }) => cells[name])).size === body.length
  );
}

/** Such a table keeps its meaning: of what was ignored in it, only its periods and a few exact headings count. */
export function keepsMeaning({ names, body }: Grid, { column, rank }: Meaning, position: number): boolean {
  const isPeriod = (name: string): boolean =>
    OFFER_COLUMNS.meaningOf(name)?.column === "period" && !/^(t|time|he|hr)$/.test(nameKey(name));
  if (column === "period" || column === "date")
    return names.some((name, k) => isPeriod(name) && body.some(({ cells }) => cells[k] !== body[0].cells[k]));
  if (rank !== RANKS.exact) return false;
  if (column !== "available" && column !== "fast_start")
    return FIRST_COLUMNS.has(column) || column === "fuel";
  return body.every(({ cells }) => !cells[position] || flagOf(cells[position]) !== undefined);
}

/** A column "type" names the side only if its cells do. More often it names a fuel. */
export function isOtherType({ names, body }: Grid, { column }: Meaning, position: number): boolean {
  if (column !== "side" || !nameKey(names[position]).endsWith("type")) return false;
  return !body.some(({ cells }) => /^(sell|buy|offer|bid|supply|demand)$/i.test(cells[position] ?? ""));
}
