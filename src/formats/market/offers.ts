import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import type { UnitInput } from "../../market/model/input.js";
import type { TextOptions } from "../text/decode.js";
import type { Row } from "../text/row.js";
import { readTable } from "../text/table.js";
import { type MarketSource, nameOfFile } from "./source.js";

const NUMBERS = (
  "count bus weight minMw quadraticCost noLoadCost startupCost shutdownCost rampCost previousMw rampUpMw " +
  "rampDownMw startupMw shutdownMw minUp minDown initialPeriods minMvar maxMvar"
).split(" ");
const FLAGS = ["mustRun", "initiallyOn"];

/** Columns are the fields of `UnitInput`, in snake case. */
function columnOf(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

/** Reads a table of offers and bids, a unit or a group of identical units a row. */
export function readOffers(text: string, options: TextOptions): MarketSource {
  const optional = ["side", ...NUMBERS, ...FLAGS].map(columnOf);
  const table = readTable(text, { required: ["name", "max_mw", "marginal_cost"], optional }, options);
  if (table.rows.length === 0) throw new InputError("there is a header, but no offer below it", table.place);
  const present = (fields: readonly string[]): [string, string][] =>
    fields.map((field): [string, string] => [field, columnOf(field)]).filter(([, name]) => table.has(name));
  const [numbers, flags] = [present(NUMBERS), present(FLAGS)];
  const unitOf = (row: Row): UnitInput => ({
    name: row.text("name"),
    side: row.optionalChoice("side", ["sell", "buy"]),
    maxMw: row.number("max_mw"),
    marginalCost: row.number("marginal_cost"),
    ...Object.fromEntries(numbers.map(([field, name]) => [field, row.optionalNumber(name)])),
    ...Object.fromEntries(flags.map(([field, name]) => [field, row.optionalFlag(name)])),
  });
  const units = table.rows.map(unitOf);
  units.forEach((unit, k) => checkOffer(unit, table.rows[k]));
  return {
    input: { name: nameOfFile(options.file), units, warnings: table.warnings },
    needsDemand: units.every(({ side, weight = 1 }) => side !== "buy" && weight > 0),
    place: ([part, index, field]) =>
      part === "units" && typeof index === "number"
        ? table.rows[index].place(field === undefined ? undefined : columnOf(String(field)))
        : table.place,
  };
}

function checkOffer({ count = 1, minMw = 0, maxMw = 0, previousMw = 0 }: UnitInput, row: Row): void {
  checkLimit(count, limits.count, "units in one row", row.place("count"));
  for (const [field, mw] of Object.entries({ minMw, maxMw, previousMw })) {
    if (Number(mw) >= 0) continue;
    throw row.error(columnOf(field), `must be 0 or more, not ${mw}; a purchase is a row with the side "buy"`);
  }
}
