import { Fields, type NumberRule } from "../../core/fields.js";
import { didYouMean, quote } from "../../core/wording.js";
import { readContingencies } from "../../network/dc/contingencies.js";
import { lineFinder, lineName, type LineTable } from "../../network/names.js";
import type { Network } from "../../network/network.js";
import {
  type BranchLimit,
  type BranchLimitInput,
  type DcLineLimit,
  type DcLineLimitInput,
  type Interface,
  type InterfaceInput,
  LIMIT_FIELDS,
  type LimitInput,
  type Limits,
  type LimitsInput,
  type OutputLimit,
  type OutputLimitInput,
  type SumLimit,
  type SumLimitInput,
} from "../model/limits.js";
import type { Market } from "../model/market.js";

const SUM_FIELDS = ["name", "minMw", "maxMw", "penalty"] as const;

/** Validates those of a market's limits that `input` gives. */
export function readLimits(
  input: LimitsInput,
  fields: Fields<LimitsInput>,
  { network, periods, units }: Pick<Market, "network" | "periods" | "units">,
): Limits {
  const outputLimits = input.outputLimits !== undefined && {
    outputLimits: readOutputLimits(fields, periods, units),
  };
  if (network === undefined) {
    const given = LIMIT_FIELDS.find((key) => key !== "outputLimits" && input[key] !== undefined);
    return given ? fields.fail(given, "need a network") : { ...outputLimits };
  }
  return {
    ...(input.contingencies !== undefined && {
      contingencies: readContingencies(input.contingencies, network),
    }),
    ...(input.branchLimits !== undefined && { branchLimits: readBranchLimits(fields, periods, network) }),
    ...(input.dcLineLimits !== undefined && { dcLineLimits: readDcLineLimits(fields, periods, network) }),
    ...(input.interfaces !== undefined && { interfaces: readInterfaces(fields, periods, network) }),
    ...outputLimits,
  };
}

function readBranchLimits(fields: Fields<LimitsInput>, periods: number, network: Network): BranchLimit[] {
  const rowOf = onceEach(network, "branches", lineFinder(network, "branches"));
  return fields.list<BranchLimitInput>("branchLimits").map((input, k) => {
    const entry = new Fields(input, `branchLimits[${k}]`, [
      "branch",
      "ratingMw",
      "emergencyMw",
      "penalty",
      "available",
    ]);
    const given = (key: "ratingMw" | "emergencyMw" | "penalty"): Partial<BranchLimit> =>
      input[key] === undefined
        ? {}
        : { [key]: seriesOf(entry, key, input[key], periods, Infinity, { least: 0 }) };
    return {
      branch: rowOf(input.branch, (reason) => entry.fail("branch", reason)),
      ...given("ratingMw"),
      ...given("emergencyMw"),
      ...given("penalty"),
      ...(input.available !== undefined && { available: entry.flags("available", periods, true) }),
    };
  });
}

function readDcLineLimits(fields: Fields<LimitsInput>, periods: number, network: Network): DcLineLimit[] {
  const rowOf = onceEach(network, "dcLines", lineFinder(network, "dcLines"));
  return fields.list<DcLineLimitInput>("dcLineLimits").map((input, k) => {
    const entry = new Fields(input, `dcLineLimits[${k}]`, ["dcLine", "minMw", "maxMw"]);
    const dcLine = rowOf(input.dcLine, (reason) => entry.fail("dcLine", reason));
    const { pMinMw, pMaxMw } = network.dcLines[dcLine - 1];
    const { minMw = pMinMw, maxMw = pMaxMw } = input;
    return { dcLine, ...rangeOf(entry, { minMw, maxMw }, periods) };
  });
}

function readInterfaces(fields: Fields<LimitsInput>, periods: number, network: Network): Interface[] {
  const find = lineFinder(network, "branches");
  const names = new Set<string>();
  return fields.list<InterfaceInput>("interfaces").map((input, k) => {
    const entry = new Fields(input, `interfaces[${k}]`, [...SUM_FIELDS, "branches"]);
    const rowOf = onceEach(network, "branches", find);
    const branches = entry.list<InterfaceInput["branches"][number]>("branches").map((member, at) => {
      const own = new Fields(member, entry.pathOf(`branches[${at}]`), ["branch", "weight"]);
      return {
        branch: rowOf(member.branch, (reason) => own.fail("branch", reason)),
        weight: own.number("weight", 1),
      };
    });
    if (branches.length === 0) entry.fail("branches", "must name at least one");
    return { ...readSum(input, entry, periods, names), branches };
  });
}

function readOutputLimits(
  fields: Fields<LimitsInput>,
  periods: number,
  units: Market["units"],
): OutputLimit[] {
  const byName = new Map<string, string[]>();
  for (const { name } of units) {
    const group = name.replace(/#\d+$/, "");
    byName.set(group, [...(byName.get(group) ?? []), name]);
  }
  for (const { name } of units) byName.set(name, [name]);
  const names = new Set<string>();
  return fields.list<OutputLimitInput>("outputLimits").map((input, k) => {
    const entry = new Fields(input, `outputLimits[${k}]`, [...SUM_FIELDS, "units"]);
    const seen = new Set<string>();
    const members = entry.list<OutputLimitInput["units"][number]>("units").flatMap((member, at) => {
      const own = new Fields(member, entry.pathOf(`units[${at}]`), ["unit", "weight"]);
      const name = own.text("unit");
      const named =
        byName.get(name) ??
        own.fail("unit", `no unit is named ${quote(name)}${didYouMean(name, byName.keys())}`);
      return named.map((unit) => {
        if (seen.has(unit)) own.fail("unit", `${quote(unit)} is listed twice`);
        seen.add(unit);
        return { unit, weight: own.number("weight", 1) };
      });
    });
    if (members.length === 0) entry.fail("units", "must name at least one");
    return { ...readSum(input, entry, periods, names), units: members };
  });
}

function readSum(
  input: SumLimitInput,
  entry: Fields<SumLimitInput>,
  periods: number,
  names: Set<string>,
): SumLimit {
  const name = entry.text("name");
  if (names.has(name)) entry.fail("name", `another is named ${quote(name)}`);
  names.add(name);
  const penalty = seriesOf(entry, "penalty", input.penalty, periods, Infinity, { least: 0 });
  return { name, ...rangeOf(entry, input, periods), penalty };
}

type RangeInput = Pick<SumLimitInput, "minMw" | "maxMw">;

function rangeOf(
  entry: Fields<RangeInput>,
  input: RangeInput,
  periods: number,
): Pick<SumLimit, "minMw" | "maxMw"> {
  const minMw = seriesOf(entry, "minMw", input.minMw, periods, -Infinity);
  const maxMw = seriesOf(entry, "maxMw", input.maxMw, periods, Infinity);
  const t = minMw.findIndex((mw, t) => mw > maxMw[t] || mw === Infinity || maxMw[t] === -Infinity);
  if (t >= 0)
    entry.fail("minMw", `${minMw[t]} leaves no room below the maximum of ${maxMw[t]} in period ${t + 1}`);
  return { minMw, maxMw };
}

/** A figure by period, where `null` or nothing at all stands for `open`. */
function seriesOf(
  entry: Pick<Fields<object>, "pathOf">,
  key: string,
  input: LimitInput | undefined,
  periods: number,
  open: number,
  rule: NumberRule = {},
): number[] {
  const value = Array.isArray(input)
    ? input.map((mw: unknown) => (mw === null ? open : mw))
    : (input ?? open);
  const path = entry.pathOf("").slice(0, -1);
  return new Fields({ [key]: value }, path, [key]).series(key, periods, undefined, {
    ...rule,
    infinite: true,
  });
}

/** The same look-up, but with rows from 1, and refusing a line that it has found before. */
function onceEach(network: Network, table: LineTable, find: ReturnType<typeof lineFinder>): typeof find {
  const seen = new Set<number>();
  return (line, refuse) => {
    const row = find(line, refuse);
    if (seen.has(row)) refuse(`${lineName(network, table, row)} is listed twice`);
    seen.add(row);
    return row + 1;
  };
}
