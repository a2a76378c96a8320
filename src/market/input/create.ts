import { Fields } from "../../core/fields.js";
import type { MarketInput, ReserveInput, UnitInput } from "../model/input.js";
import type { Market, ReserveZone, Unit } from "../model/market.js";
import { readUnit, requireRows, type UnitRow } from "../resources/thermal/read-unit.js";
import { busChecker, readDemand } from "./loads.js";
import { mayBeAuctions } from "./problem.js";

/** Units, or buses, times periods. A larger market would not fit in memory. */
const MAX_SIZE = 500_000;

/** Validates a market given as plain objects, and fills in its defaults. */
export function createMarket(input: MarketInput): Market {
  const known = ["name", "periods", "demand", "units", "reserves", "network", "loads", "warnings"] as const;
  const fields: Fields<MarketInput> = new Fields(input, "", known);
  const { network } = input;
  if (network !== undefined && !(Array.isArray(network?.buses) && Array.isArray(network.warnings))) {
    fields.fail("network", "must come from createNetwork, parseNetwork or readNetwork");
  }
  const periods = readPeriods(input, fields);
  const rows = readUnits(fields, periods);
  const { zones, members } = readReserves(input, fields, periods, rows);
  const market: Market = {
    name: fields.text("name", "market"),
    periods,
    ...readDemand(input, fields, periods),
    units: rows.flatMap((row) => copiesOf(row, members)),
    reserves: zones,
    ...(network && { network }),
    warnings: [...new Set([...fields.list<string>("warnings", []), ...(network?.warnings ?? [])])],
  };
  checkUnits(market, rows);
  return market;
}

function readPeriods(input: MarketInput, fields: Fields<MarketInput>): number {
  const loads = fields.list<{ mw?: unknown } | null>("loads", []);
  const series = [input.demand, ...loads.map((load) => load?.mw)].find(Array.isArray);
  if (series?.length === 0) fields.fail(series === input.demand ? "demand" : "loads", "has no periods");
  const periods = fields.number("periods", series?.length ?? 1, { least: 1, whole: true });
  if (periods * (input.network?.buses.length ?? 1) > MAX_SIZE) {
    fields.fail("periods", `buses times periods may be at most ${MAX_SIZE}`);
  }
  return periods;
}

function readUnits(fields: Fields<MarketInput>, periods: number): UnitRow[] {
  let [read, count] = [0, 0];
  const rows = fields.list<UnitInput>("units").map((unit, k) => {
    const row = readUnit(unit, `units[${k}]`, periods);
    count += row.count;
    if (Math.max(count, ++read) * periods > MAX_SIZE) {
      row.fields.fail("count", `units times periods may be at most ${MAX_SIZE}`);
    }
    return row;
  });
  if (count === 0) fields.fail("units", "a market needs at least one unit");
  return rows;
}

function namesOf({ unit, count }: UnitRow): string[] {
  return count === 1 ? [unit.name] : Array.from({ length: count }, (_, k) => `${unit.name}#${k + 1}`);
}

/** Whether a zone takes a unit, by its row and its own name. */
type Membership = (row: UnitRow, name: string) => boolean;

function copiesOf(row: UnitRow, members: readonly Membership[]): Unit[] {
  return namesOf(row).map((name) => {
    const reserveZones = members.flatMap((takes, zone) => (takes(row, name) ? [zone] : []));
    return { ...row.unit, name, reserveZones };
  });
}

function readReserves(
  { reserves }: MarketInput,
  fields: Fields<MarketInput>,
  periods: number,
  rows: readonly UnitRow[],
): { zones: ReserveZone[]; members: Membership[] } {
  const anySeller: Membership = (row) => row.holdsReserve;
  if (reserves === undefined) return { zones: [], members: [] };
  if (!Array.isArray(reserves) || typeof reserves[0] === "number") {
    const requirementMw = fields.series("reserves", periods, 0, { least: 0 });
    return { zones: [{ name: "system", requirementMw }], members: [anySeller] };
  }
  const byName = new Map(rows.flatMap((row) => [row.unit.name, ...namesOf(row)].map((name) => [name, row])));
  const zones: ReserveZone[] = [];
  const members = fields.list<ReserveInput>("reserves").map((zone, k): Membership => {
    const entry = new Fields(zone, `reserves[${k}]`, ["name", "requirementMw", "units"]);
    const name = entry.text("name");
    if (zones.some((other) => other.name === name)) entry.fail("name", `another zone is named "${name}"`);
    zones.push({ name, requirementMw: entry.series("requirementMw", periods, undefined, { least: 0 }) });
    if (zone.units === undefined) return anySeller;
    const named = new Set(entry.list<string>("units"));
    for (const unit of named) {
      if (!byName.has(unit)) entry.fail("units", `no unit is named "${unit}"`);
      if (byName.get(unit)?.unit.weight !== 1) entry.fail("units", `"${unit}" is not a seller of weight 1`);
    }
    return (row, unit) => named.has(unit) || named.has(row.unit.name);
  });
  return { zones, members };
}

function checkUnits(market: Market, rows: readonly UnitRow[]): void {
  const faultOfBus = market.network && busChecker(market.network);
  const auction = market.periods === 1 && mayBeAuctions(market, market.network ? "dc" : "copper");
  const names = new Set<string>();
  for (const row of rows) {
    const { unit, fields } = row;
    for (const name of namesOf(row)) {
      if (names.has(name)) fields.fail("name", `another unit is named "${name}"`);
      names.add(name);
    }
    const fault = faultOfBus?.(unit.bus);
    if (fault !== undefined) fields.fail("bus", fault);
    if (!auction) requireRows(row);
  }
}
