import { InputError } from "../../../core/input-error.js";
import { finding, quote } from "../../../core/wording.js";
import type { NamedTable } from "../../columns/named-table.js";
import { Vocabulary } from "../../columns/vocabulary.js";
import type { Row } from "../../text/row.js";
import { busFinder, withZonalNetwork } from "../source/zones.js";
import { byPeriod } from "./by-period.js";
import { TIME_TERMS } from "./offer-columns.js";
import { type SideReader, everyRow, groupRows, openSideTable, singleRows, withTable } from "./side-table.js";

export const LINK_COLUMNS: Vocabulary = new Vocabulary({
  ...TIME_TERMS,
  name: { synonyms: "id link interconnector interconnector_id" },
  from: { synonyms: "from_zone from_region from_bus from_area bus0" },
  to: { synonyms: "to_zone to_region to_bus to_area bus1" },
  max_mw: {
    quantities: ["power"],
    isNamedByUnit: true,
    synonyms: "max capacity limit ntc atc forward p_nom",
  },
  reverse_mw: { quantities: ["power"], synonyms: "reverse backward max_reverse" },
});

function endsOf(row: Row, from: string = "from", to: string = "to"): string {
  return `${row.text(from)}\n${row.text(to)}`.toLowerCase();
}

function keyOf(row: Row): string {
  return `${endsOf(row)}\n${row.optionalText("name") ?? ""}`;
}

function hasPeriods(named: NamedTable): boolean {
  return named.has("period") || named.has("date");
}

/** A link carries as much either way, unless `reverse_mw` says otherwise or the way back has a row of its own. */
function limitsReader(named: NamedTable): (row: Row) => { minMw: number; maxMw: number } {
  const pairs = new Set(named.table.rows.map((row) => endsOf(row)));
  const limit = (row: Row, column: string): number => {
    const mw = named.number(row, column);
    if ((mw >= 0 && mw <= 1e12) || mw === Infinity) return mw;
    throw row.error(column, `must lie between 0 and 1e12, or be Inf, not ${mw}`);
  };
  return (row) => {
    const maxMw = limit(row, "max_mw");
    const back = named.has("reverse_mw")
      ? limit(row, "reverse_mw")
      : pairs.has(endsOf(row, "to", "from"))
        ? 0
        : maxMw;
    return { minMw: 0 - back, maxMw };
  };
}

/** Joins a market's zones by links. */
export const addLinks: SideReader = (source, table, options) => {
  const named = openSideTable(table, LINK_COLUMNS, options);
  named.require("from", "to", "max_mw");
  const { zones, input } = source;
  if (input.network || !zones) {
    const reason = input.network
      ? "the market has a network already"
      : 'the offers have no column "bus" or "zone"';
    throw new InputError(`${reason}, so it takes no links`, named.grid.place);
  }
  const buses = [...zones.buses];
  const isNamed = buses[0].name !== undefined;
  let find = busFinder(buses);
  const idOf = (row: Row, column: string): number => {
    const [name, place] = [row.text(column), row.place(column)];
    const known = find(name, place);
    if (known !== undefined) return known;
    const id = isNamed ? buses.length + 1 : row.number(column);
    buses.push({ id, name: isNamed ? name : undefined, place });
    find = busFinder(buses);
    return id;
  };
  const firstRows = new Map<string, Row>();
  for (const row of named.table.rows) if (!firstRows.has(keyOf(row))) firstRows.set(keyOf(row), row);
  if (!hasPeriods(named)) groupRows(named, input, keyOf).forEach(singleRows);
  const limitsOf = limitsReader(named);
  const dcLines = [...firstRows.values()].map((row) => {
    const [from, to] = [idOf(row, "from"), idOf(row, "to")];
    if (from === to) throw row.error("to", "a link joins two different zones");
    const { minMw, maxMw } = limitsOf(row);
    const name = row.optionalText("name") ?? `${row.text("from")} to ${row.text("to")}`;
    return { name, from, to, pMinMw: minMw, pMaxMw: maxMw };
  });
  const added = buses.slice(zones.buses.length);
  const empty = finding("The links name zones that have no offers:", added, ({ id, name }) =>
    quote(name ?? String(id)),
  );
  const market = withTable(source, named, { warnings: [...named.warnings(), ...empty] }, () => undefined);
  return withZonalNetwork(market, buses, dcLines);
};

/** Gives the links of `addLinks` their limits by period, if the table has periods. */
export const limitLinks: SideReader = (source, table, options) => {
  const named = openSideTable(table, LINK_COLUMNS, options);
  if (!hasPeriods(named)) return source;
  const limitsOf = limitsReader(named);
  const dcLineLimits = groupRows(named, source.input, keyOf).map((periods, k) => {
    const all = everyRow(periods).map(limitsOf);
    return {
      dcLine: k + 1,
      minMw: byPeriod(all.map(({ minMw }) => minMw)),
      maxMw: byPeriod(all.map(({ maxMw }) => maxMw)),
    };
  });
  return { ...source, input: { ...source.input, dcLineLimits } };
};
