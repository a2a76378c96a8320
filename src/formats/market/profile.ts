import { InputError } from "../../core/input-error.js";
import { counted, didYouMean, listed, quote } from "../../core/wording.js";
import type { LoadInput, MarketInputByPeriod } from "../../market/model/input.js";
import type { Network } from "../../network/network.js";
import type { MarketSource } from "./source/source.js";
import { type BusColumn, type Profile, TOTALS, readProfile } from "./tables/profile-table.js";
import { type SideReader, periodsOf, withTable } from "./tables/side-table.js";
import { busesOf, withZonalNetwork } from "./source/zones.js";

/**
 * Gives a market the periods and the demand of a profile: a period a row, with `scale`, `demand_mw` or a column of
 * MW for each bus or zone.
 */
export const applyProfile: SideReader = (given, table, options) => {
  const profile = readProfile(
    table,
    busesOf(given),
    { ...options, periodMinutes: given.input.periodMinutes },
    given.input.periodLabels,
  );
  const { named, rows, buses, unknown } = profile;
  const fail = (reason: string): never => {
    throw new InputError(reason, named.grid.place);
  };
  const own = periodsOf(given.input) ?? rows.length;
  if (own !== rows.length) fail(`has ${counted(rows.length, "period")}, but the market has ${own}`);
  const kinds = TOTALS.filter((name) => named.has(name)).length + Math.sign(buses.length);
  if (kinds !== 1) {
    const hint =
      kinds === 0 ? unknown.map((k) => didYouMean(named.grid.names[k], TOTALS)).join("") : ", and only one";
    const how = kinds === 0 && hint === "" ? ": name yours with --columns demand_mw=HEADING" : "";
    fail(`needs a column "scale", a column "demand_mw", or columns headed by buses or zones${hint}${how}`);
  }
  if (options.hasDemand && !named.has("scale"))
    fail("sets the demand itself, so --demand cannot stand beside it");
  const zones = buses.length > 0 && !given.input.network ? given.zones : undefined;
  const source = zones ? withZonalNetwork(given, zones.buses) : given;
  const { input } = source;
  const timing = {
    periods: rows.length,
    periodMinutes: input.periodMinutes ?? profile.minutes,
    periodLabels: labelsOf(input, profile),
  };
  const warnings = [...named.warnings(unknown), ...profile.warnings];
  const add = (demand: Partial<MarketInputByPeriod>): MarketSource =>
    withTable(
      source,
      named,
      { ...timing, ...demand, warnings: [...warnings, ...(demand.warnings ?? [])] },
      ([part]) =>
        part === "periodMinutes" && input.periodMinutes === undefined ? named.grid.place : undefined,
    );

  if (named.has("demand_mw")) return add({ demand: profile.series("demand_mw") });
  if (named.has("scale")) {
    const scales = profile.series("scale");
    const negative = scales.findIndex((scale) => scale < 0);
    if (negative >= 0) throw rows[negative].error("scale", "must be 0 or more");
    return add(scaled(input, scales) ?? fail("has a scale, but no demand to scale: give --demand too"));
  }
  const network = input.network ?? fail("has a column for each bus, but the market has no network");
  return add(busLoads(network, buses, fail));
};

/** Where the market and the profile both have stamps, they must be the same. One may leave out the date. */
function labelsOf(
  { periodLabels: own }: MarketInputByPeriod,
  { labels, rows }: Profile,
): readonly string[] | undefined {
  const isStamp = (label: string): boolean => label.includes(":");
  if (!own || !labels) return own ?? labels;
  const clash = own.findIndex(
    (label, t) =>
      isStamp(label) === isStamp(labels[t]) && !label.includes(labels[t]) && !labels[t].includes(label),
  );
  if (clash < 0) return own;
  throw rows[clash].error(
    "period",
    `period ${clash + 1} is ${labels[clash]} here, but ${own[clash]} in the market`,
  );
}

function loadsOf({ buses }: Network): { bus: number; mw: number; mvar: number }[] {
  const inService = buses.filter(({ type }) => type !== "isolated");
  return inService.map(({ id, loadMw, loadMvar }) => ({ bus: id, mw: loadMw, mvar: loadMvar }));
}

function scaled(
  input: MarketInputByPeriod,
  scales: readonly number[],
): Partial<MarketInputByPeriod> | undefined {
  const times = (value: LoadInput["mw"] = 0): number[] =>
    scales.map((scale, t) => scale * (typeof value === "number" ? value : value[t]));
  if (input.demand !== undefined) return { demand: times(input.demand) };
  const loads = input.loads ?? (input.network && loadsOf(input.network).filter(({ mw, mvar }) => mw || mvar));
  return loads && { loads: loads.map(({ bus, mw, mvar }) => ({ bus, mw: times(mw), mvar: times(mvar) })) };
}

/** Each load keeps its power factor. */
function busLoads(
  network: Network,
  buses: readonly BusColumn[],
  fail: (reason: string) => never,
): Partial<MarketInputByPeriod> {
  const columns = new Map<number, readonly number[]>();
  const known = new Set(loadsOf(network).map(({ bus }) => bus));
  for (const { bus, heading, read } of buses) {
    if (!known.has(bus)) fail(`the column ${quote(heading)} names no bus that is in service`);
    if (columns.has(bus)) fail(`two columns name bus ${bus}`);
    columns.set(bus, read());
  }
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
  return { demand: undefined, loads, warnings: kept.length > 0 ? [warning] : [] };
}
