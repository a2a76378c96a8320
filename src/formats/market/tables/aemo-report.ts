import { InputError } from "../../../core/input-error.js";
import { quote } from "../../../core/wording.js";
import { nameCell } from "../../csv/names.js";
import type { Row } from "../../text/row.js";
import { readTable } from "../../text/table.js";

const BANDS = Array.from({ length: 10 }, (_, k) => k + 1);
const PRICES = BANDS.map((band) => `PRICEBAND${band}`);
const VOLUMES = ["MAXAVAIL", "FIXEDLOAD", "ROCUP", "ROCDOWN", ...BANDS.map((band) => `BANDAVAIL${band}`)];
const BID = ["SETTLEMENTDATE", "DUID", "BIDTYPE"];
const [DAYS, INTERVALS, UNITS] = ["BIDDAYOFFER_D", "BIDPEROFFER_D", "DUDETAILSUMMARY"];

/** Whether text is a report of AEMO's with bids in it: several tables, each an "I" row over "D" rows. */
export function isAemoReport(text: string): boolean {
  return /^"?[CI]"?,/.test(text) && /^"?I"?,[^,\n]*,"?BID(DAY|PER)OFFER/m.test(text);
}

/**
 * Joins a report's daily prices, its volumes by interval and its units' details into one table of ten bands. Each row
 * keeps the line of its volumes, so that a message names a line of the report.
 */
export function joinAemoReport(text: string, file: string | undefined): { text: string; warnings: string[] } {
  const lines = text.split("\n");
  const [days, intervals, details] = [
    tableIn(lines, DAYS, [...BID, ...PRICES], file),
    tableIn(lines, INTERVALS, [...BID, "INTERVAL_DATETIME", "MAXAVAIL", ...VOLUMES.slice(4)], file),
    tableIn(
      lines,
      UNITS,
      ["DUID", "START_DATE", "END_DATE", "REGIONID", "DISPATCHTYPE", "TRANSMISSIONLOSSFACTOR"],
      file,
    ),
  ];
  if (days.length === 0 || intervals.length === 0) {
    const reason = `AEMO's bids need energy rows in both ${DAYS} and ${INTERVALS}: join their files into one`;
    throw new InputError(reason, { file, line: 1 });
  }
  const bidOf = (row: Row, time: string): string =>
    [row.text("DUID"), row.optionalText("DIRECTION"), row.text(time)].join();
  const prices = latest(days, (row) => bidOf(row, "SETTLEMENTDATE"));
  const units = new Map<string, Row[]>();
  for (const row of details) units.set(row.text("DUID"), [...(units.get(row.text("DUID")) ?? []), row]);

  const joined = new Array<string>(lines.length).fill("");
  const header = ["INTERVAL_DATETIME", "DUID", "side", "REGIONID", "loss_factor", ...VOLUMES, ...PRICES];
  joined[0] = header.join();
  for (const row of latest(intervals, (each) => bidOf(each, "INTERVAL_DATETIME")).values()) {
    const [name, time] = [row.text("DUID"), row.text("INTERVAL_DATETIME")];
    const day = prices.get(bidOf(row, "SETTLEMENTDATE"));
    if (!day) throw row.error("DUID", `${DAYS} has no prices for ${quote(name)} on this day`);
    const unit = units
      .get(name)
      ?.find((each) => each.text("START_DATE") < time && time <= each.text("END_DATE"));
    if (!unit && details.length > 0)
      throw row.error("DUID", `${UNITS} has no row for ${quote(name)} at this time`);
    const side = row.optionalText("DIRECTION") ?? unit?.text("DISPATCHTYPE");
    if (!side)
      throw row.error(undefined, `nothing tells a generator from a load: add the table ${UNITS} to the file`);
    const texts = [time, name, side, unit?.text("REGIONID") ?? ""].map(nameCell);
    const numbers = [
      ...VOLUMES.map((column) => row.optionalNumber(column)),
      ...PRICES.map((column) => day.number(column)),
    ];
    joined[row.line - 1] = [...texts, unit && lossFactorOf(unit, side), ...numbers].join();
  }
  const bare = `Without the table ${UNITS}, the bids have no regions, and their prices are not divided by loss factors.`;
  return { text: joined.join("\n"), warnings: details.length > 0 ? [] : [bare] };
}

/** A unit that both generates and consumes may have a second factor, for its generation. */
function lossFactorOf(unit: Row, side: string): number {
  const secondary = side === "LOAD" ? undefined : unit.optionalNumber("SECONDARY_TLF");
  return (
    (secondary ?? unit.number("TRANSMISSIONLOSSFACTOR")) *
    (unit.optionalNumber("DISTRIBUTIONLOSSFACTOR") ?? 1)
  );
}

/** The rows of one table of a report. Most bids are for frequency control, and are left out before they are split. */
function tableIn(
  lines: readonly string[],
  name: string,
  required: readonly string[],
  file: string | undefined,
): readonly Row[] {
  const start = new RegExp(`^"?([ID])"?,[^,]*,"?${name}"?,`);
  let header: string | undefined;
  const own = lines.map((line, k) => {
    const kind = start.exec(line)?.[1];
    if (kind === "D") return name === UNITS || /,"?ENERGY"?,/.test(line) ? line : "";
    if (kind === undefined || line === header) return "";
    if (header !== undefined)
      throw new InputError(`${name} has a second, different header`, { file, line: k + 1 });
    return (header = line);
  });
  return header === undefined ? [] : readTable(own.join("\n"), { required, others: "keep" }, { file }).rows;
}

/** Of several versions of a bid, the last that was made. AEMO's stamps sort as text. */
function latest(rows: readonly Row[], keyOf: (row: Row) => string): Map<string, Row> {
  const versionOf = (row: Row): string =>
    `${row.optionalText("OFFERDATE") ?? ""} ${(row.optionalText("VERSIONNO") ?? "").padStart(20, "0")}`;
  const found = new Map<string, Row>();
  for (const row of rows.filter((each) => each.text("BIDTYPE") === "ENERGY")) {
    const rival = found.get(keyOf(row));
    if (!rival || versionOf(row) >= versionOf(rival)) found.set(keyOf(row), row);
  }
  return found;
}
