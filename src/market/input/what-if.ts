import { InputError } from "../../core/input-error.js";
import { didYouMean, quote } from "../../core/wording.js";
import { lineName, type LineTable } from "../../network/names.js";
import type { Market, Unit } from "../model/market.js";
import { updateMarket } from "./changes.js";

const PERIODS = /^(.*):(\d+)(?:-(\d+))?$/s;

/**
 * A market with some units, stores or lines out. Each outage is `NAME`, `NAME:PERIOD` or `NAME:FROM-TO`, with periods
 * from 1. The name of an offer with a `count` stands for all its copies.
 */
export function withOutages(market: Market, outages: readonly string[], field: string): Market {
  return outages.reduce((before, text) => {
    const [, head, from, to = from] = PERIODS.exec(text) ?? [];
    const isWhole = head === undefined || takeOut(before, text, []) !== undefined;
    const [name, first, last] = isWhole ? [text, 1, before.periods] : [head, Number(from), Number(to)];
    if (first < 1 || last < first || last > before.periods)
      throw new InputError(`${quote(text)} must name periods from 1 to ${before.periods}, in rising order`, {
        field,
      });
    const changed = takeOut(
      before,
      name,
      before.demandMw.map((_, t) => t + 1 >= first && t + 1 <= last),
    );
    if (changed) return changed();
    const names = [...before.units, ...(before.storage ?? [])].map((each) => each.name);
    throw new InputError(`no unit, store or line is named ${quote(name)}${didYouMean(name, names)}`, {
      field,
    });
  }, market);
}

/** How to take out what has a name, if anything has. */
function takeOut(market: Market, name: string, outage: readonly boolean[]): (() => Market) | undefined {
  const units = unitsNamed(market, name);
  if (units.length > 0)
    return () =>
      updateMarket(market, { units: Object.fromEntries(units.map((unit) => [unit.name, { outage }])) });
  const store = market.storage?.find((each) => each.name === name);
  if (store)
    return () =>
      updateMarket(market, {
        storage: { [name]: { outage: outage.map((isOut, t) => isOut || store.outage[t]) } },
      });
  return lineOutage(market, name, outage);
}

/** A line goes by its name, or as "branch 7" or "DC line 2" by its row. */
function lineOutage(market: Market, name: string, outage: readonly boolean[]): (() => Market) | undefined {
  const { network, branchLimits = [], dcLineLimits = [] } = market;
  if (!network) return undefined;
  const rowOf = (table: LineTable, noun: string): number => {
    const rows = [...network[table].keys()].filter((k) =>
      [lineName(network, table, k), `${noun} ${k + 1}`].includes(name),
    );
    if (rows.length > 1)
      throw new InputError(`several lines are named ${quote(name)}: give one as "${noun} ${rows[0] + 1}"`, {
        field: "outage",
      });
    return (rows[0] ?? -1) + 1;
  };
  const [branch, dcLine] = [rowOf("branches", "branch"), rowOf("dcLines", "DC line")];
  if (branch > 0) {
    const own = branchLimits.find((limit) => limit.branch === branch);
    const available = outage.map((isOut, t) => !isOut && (own?.available?.[t] ?? true));
    return () => ({
      ...market,
      branchLimits: [...branchLimits.filter((limit) => limit !== own), { ...own, branch, available }],
    });
  }
  if (dcLine === 0) return undefined;
  const own = dcLineLimits.find((limit) => limit.dcLine === dcLine);
  const { pMinMw, pMaxMw } = network.dcLines[dcLine - 1];
  const minMw = outage.map((isOut, t) => (isOut ? 0 : (own?.minMw[t] ?? pMinMw)));
  const maxMw = outage.map((isOut, t) => (isOut ? 0 : (own?.maxMw[t] ?? pMaxMw)));
  return () => ({
    ...market,
    dcLineLimits: [...dcLineLimits.filter((limit) => limit !== own), { dcLine, minMw, maxMw }],
  });
}

/** A market in which these units, or all that have a commitment to choose, are eligible for fast-start pricing too. */
export function withFastStart(market: Market, names: readonly string[], field: string): Market {
  const isAll = names.length === 1 && names[0] === "all" && unitsNamed(market, "all").length === 0;
  const named = (name: string): Unit[] => {
    const units = unitsNamed(market, name);
    if (units.length > 0) return units;
    throw new InputError(
      `no unit is named ${quote(name)}${didYouMean(
        name,
        market.units.map((unit) => unit.name),
      )}`,
      { field },
    );
  };
  const chosen = new Set(
    isAll ? market.units.filter(({ forced }) => forced.includes(null)) : names.flatMap(named),
  );
  return {
    ...market,
    units: market.units.map((unit) => (chosen.has(unit) ? { ...unit, fastStart: true } : unit)),
  };
}

function unitsNamed({ units }: Market, name: string): Unit[] {
  const exact = units.filter((unit) => unit.name === name);
  return exact.length > 0 ? exact : units.filter((unit) => unit.name.replace(/#\d+$/, "") === name);
}
