import type { InputPlace } from "../../core/input-error.js";
import { limits } from "../../core/limits.js";
import { finding, quote } from "../../core/wording.js";
import type { UnitInputByPeriod } from "../../market/model/input.js";
import { type InputPath, type MarketSource, nameOfFile } from "./source/source.js";
import { isAemoReport, joinAemoReport } from "./tables/aemo-report.js";
import { columnOf } from "./tables/by-period.js";
import { OfferTable, type TableReading } from "./tables/offer-table.js";
import { type Member, membersOf, namesOf, pooled, sizeOf } from "./tables/roster.js";
import { cumulativeWarnings, readBidders } from "./tables/steps.js";
import { COMMITMENT_FIELDS, UnitReader } from "./tables/unit.js";
import { zonesOf } from "./source/zones.js";

/** Reads a table of offers and bids: a unit or a step a row, for one period or many. */
export function readOffers(text: string, options: TableReading): MarketSource {
  const joined = isAemoReport(text) ? joinAemoReport(text, options.file) : { text, warnings: [] };
  const table = new OfferTable(joined.text, options);
  const { named, timeline, layout } = table;
  const periods = timeline?.slots.length ?? 1;
  const bidders = readBidders(table);
  const reader = new UnitReader(table);
  const isPooled = sizeOf(bidders, periods) > limits.unitPeriods && reader.readsOnlySteps();
  const members = membersOf(isPooled ? pooled(bidders) : bidders, periods, table.rows[0]);
  const terms = members.map(({ offers }) => reader.read(offers));
  const names = namesOf(
    members,
    terms.map(({ count = 1 }) => count),
    periods,
  );
  const { numberOf, zones } = zonesOf(members.map(({ row }) => row));
  const owners = members.flatMap((member, k) => names[k].map(() => member));
  const units = members.flatMap(({ side, row }, k) =>
    names[k].map((naming): UnitInputByPeriod => ({ ...terms[k], ...naming, side, bus: numberOf(row) })),
  );
  const warnings = [
    ...table.warnings(),
    ...joined.warnings,
    ...cumulativeWarnings(table, bidders),
    ...(isPooled ? [POOLED] : memberWarnings(table, reader, members)),
    ...weightWarnings(table, units),
  ];
  return {
    input: {
      name: nameOfFile(options.file),
      periods: timeline && periods,
      periodMinutes: table.minutes,
      periodLabels: timeline?.labels,
      currency: layout.currency ?? (table.isFirstFormat ? undefined : named.currency()),
      units,
      warnings,
    },
    needsDemand: units.every(
      ({ side, weight = 1, minMw = 0 }) =>
        side !== "buy" && weight > 0 && [minMw].flat().every((mw) => mw >= 0),
    ),
    zones: zones && { ...zones, areSeparate: layout.separateZones ?? false },
    choicesMet: named.choicesMet(),
    place: ([part, index, ...rest]) =>
      part === "units" && typeof index === "number" ? placeOf(owners[index], rest) : named.grid.place,
  };
}

const POOLED = `The names are dropped and the steps numbered, since a market holds at most ${limits.unitPeriods} units times periods.`;

function placeOf({ offers, row }: Member, [field, period]: InputPath): InputPlace {
  const own = typeof period === "number" && offers.length > 1 ? offers[period]?.rows[0] : undefined;
  return (own ?? row).place(field === undefined ? undefined : columnOf(String(field)));
}

function memberWarnings(table: OfferTable, reader: UnitReader, members: readonly Member[]): string[] {
  const dropped = COMMITMENT_FIELDS.map(columnOf).filter((column) => table.has(column));
  const idle = members.filter(
    ({ offers, row }) =>
      dropped.some((column) => table.optionalNumber(row, column)) && !reader.isCommittable(offers),
  );
  // In a table of steps, a name is expected to repeat.
  const seen = new Set<string | undefined>();
  const repeated = table.timeline
    ? []
    : members.filter(({ name }) => name && seen.size === seen.add(name).size);
  return [
    ...finding(
      "Rows that share a name are separate units, numbered #1, #2 and so on:",
      [...new Set(repeated.map(({ name }) => name))],
      (name) => quote(String(name)),
    ),
    ...finding(
      "Fixed costs and minimum times do not count for units that are not committable:",
      idle,
      ({ name }) => quote(name ?? ""),
    ),
  ];
}

/** Other programs have a column of this name that means something else, such as a weight for clustering. */
function weightWarnings({ named }: OfferTable, units: readonly UnitInputByPeriod[]): string[] {
  if (named.matches.get("weight")?.by !== "name") return [];
  const scaled = units.filter(({ weight = 1 }) => Math.abs(weight) !== 1);
  const lead = 'The column "weight" scales output: the market receives weight times the output of';
  return finding(lead, scaled, ({ name, weight }) => `${quote(name)} (${weight})`).map(
    (warning) => `${warning} If it means something else, --columns weight= ignores it.`,
  );
}
