import { InputError } from "../../core/input-error.js";
import { checkLimit, limits } from "../../core/limits.js";
import { counted, didYouMean, listed, nameKey, quote } from "../../core/wording.js";
import type { LoadInput, MarketInput } from "../../market/model/input.js";
import type { Network } from "../../network/network.js";
import type { TextOptions } from "../text/decode.js";
import type { Column, Row } from "../text/row.js";
import { readTable, type Table } from "../text/table.js";

const TOTALS = ["scale", "demand_mw"];

/**
 * Gives a market the periods and the demand of a profile: a period a row, with `scale`, `demand_mw` or a column of
 * MW for each bus. `hasDemand` tells whether the caller has set a demand too.
 */
export function applyProfile(
  input: MarketInput,
  content: string | Uint8Array,
  options: TextOptions,
  hasDemand: boolean,
): MarketInput {
  const spec = {
    required: ["period"],
    optional: TOTALS,
    aliases: { hour: "period" },
    others: "keep",
  } as const;
  const table = readTable(content, spec, options);
  const fail = (reason: string): never => {
    throw new InputError(reason, table.place);
  };
  const rows = inOrder(table);
  const periods = rows.length;
  const own = input.periods ?? (Array.isArray(input.demand) ? input.demand.length : periods);
  if (own !== periods) fail(`has ${counted(periods, "period")}, but the market has ${own}`);
  const series = (column: Column): number[] => rows.map((row) => finite(row, column));
  const others = [...table.names.keys()].filter(
    (k) => table.names[k] !== "" && !["period", ...TOTALS].some((name) => table.positionOf(name) === k),
  );
  const buses = others.filter((k) => busOf(table.names[k]) !== undefined);
  const kinds = TOTALS.filter((name) => table.has(name)).length + Math.sign(buses.length);
  const unknown = others.filter((k) => !buses.includes(k)).map((k) => table.names[k]);
  if (kinds !== 1) {
    const hint = kinds === 0 ? unknown.map((name) => didYouMean(name, TOTALS)).join("") : ", and only one";
    fail(`needs a column "scale", a column "demand_mw", or columns headed by bus numbers${hint}`);
  }
  if (hasDemand && !table.has("scale")) fail("sets the demand itself, so --demand cannot stand beside it");
  const ignored =
    unknown.length > 0 ? [`Unknown columns of the profile are ignored: ${listed(unknown.map(quote))}.`] : [];
  const market = { ...input, periods, warnings: [...(input.warnings ?? []), ...ignored] };

  if (table.has("demand_mw")) return { ...market, demand: series("demand_mw") };
  if (table.has("scale")) {
    const negative = rows.find((row) => row.number("scale") < 0);
    if (negative) throw negative.error("scale", "must be 0 or more");
    return scaled(market, series("scale")) ?? fail("has a scale, but no demand to scale: give --demand too");
  }
  const network = input.network ?? fail("has a column for each bus, but the market has no network");
  const columns = new Map<number | undefined, number[]>();
  const known = new Set(loadsOf(network).map(({ bus }) => bus));
  for (const k of buses) {
    const bus = busOf(table.names[k]) ?? NaN;
    if (!known.has(bus)) fail(`the column ${quote(table.names[k])} names no bus that is in service`);
    if (columns.has(bus)) fail(`two columns name bus ${bus}`);
    columns.set(bus, series(k));
  }
  return withBusLoads(market, network, columns);
}

function busOf(heading: string): number | undefined {
  const digits = /^(?:bus)?(\d+)(?:mw)?$/.exec(nameKey(heading))?.[1];
  return digits === undefined || /\d[.,]\d/.test(heading) ? undefined : Number(digits);
}

function finite(row: Row, column: Column): number {
  const value = row.number(column);
  if (Math.abs(value) > 1e12) throw row.error(column, `must lie between -1e12 and 1e12, not ${value}`);
  return value;
}

/** The rows by period. They count from 1, or from 0, without a gap. */
function inOrder({ rows, place }: Table): Row[] {
  if (rows.length === 0) throw new InputError("there is a header, but no period below it", place);
  checkLimit(rows.length, limits.periods, "periods", place);
  const sorted = rows.toSorted((a, b) => a.number("period") - b.number("period"));
  const first = sorted[0].number("period") === 0 ? 0 : 1;
  sorted.forEach((row, k) => {
    const period = row.number("period");
    if (period === first + k) return;
    const fault =
      period === first + k - 1 ? `period ${period} occurs twice` : `period ${first + k} is missing`;
    throw row.error("period", fault);
  });
  return sorted;
}

function loadsOf({ buses }: Network): { bus: number; mw: number; mvar: number }[] {
  const inService = buses.filter(({ type }) => type !== "isolated");
  return inService.map(({ id, loadMw, loadMvar }) => ({ bus: id, mw: loadMw, mvar: loadMvar }));
}

function scaled(input: MarketInput, scales: readonly number[]): MarketInput | undefined {
  const times = (value: LoadInput["mw"] = 0): number[] =>
    scales.map((scale, t) => scale * (typeof value === "number" ? value : value[t]));
  if (input.demand !== undefined) return { ...input, demand: times(input.demand) };
  const loads = input.loads ?? (input.network && loadsOf(input.network).filter(({ mw, mvar }) => mw || mvar));
  return (
    loads && {
      ...input,
      loads: loads.map(({ bus, mw, mvar }) => ({ bus, mw: times(mw), mvar: times(mvar) })),
    }
  );
}

/** Each load keeps its power factor. */
function withBusLoads(
  input: MarketInput,
  network: Network,
  columns: ReadonlyMap<number | undefined, number[]>,
): MarketInput {
  const own = loadsOf(network).filter(({ bus, mw, mvar }) => mw || mvar || columns.has(bus));
  const loads = own.map(({ bus, mw, mvar }): LoadInput => {
    const column = columns.get(bus);
    return {
      bus,
      mw: column ?? mw,
      mvar: column && mw !== 0 ? column.map((value) => (value / mw) * mvar) : mvar,
    };
  });
  const kept = own.filter(({ bus, mw }) => mw !== 0 && !columns.has(bus)).map(({ bus }) => bus);
  const warning = `The profile has no column for ${counted(kept.length, "bus", "buses")} with load, where the network's own load holds in every period: ${listed(kept)}.`;
  const warnings = [...(input.warnings ?? []), ...(kept.length > 0 ? [warning] : [])];
  return { ...input, demand: undefined, loads, warnings };
}
