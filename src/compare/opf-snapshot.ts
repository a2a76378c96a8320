import { sumOf } from "../core/sum.js";
import type { Entry } from "./entry.js";
import {
  linkName,
  pricedLimit,
  type Limit,
  type Party,
  type Reading,
  type ResourceSchedule,
} from "./snapshot.js";

/** In words, by the `kind` of a binding limit. */
const QUANTITIES: ReadonlyMap<string, string> = new Map([
  ["realOutput", "output"],
  ["reactiveOutput", "reactive output"],
  ["reactiveFrom", "reactive output at the from end"],
  ["reactiveTo", "reactive output at the to end"],
]);

/** Reads a result of `opf` as a market of one hour. Its money is that of real power. */
export function readOpfResult(result: Entry): Reading {
  const model = result.text("model");
  const cost = result.number("cost");
  const prices = result.entries("buses").map((bus) => ({
    period: 1,
    bus: bus.number("id"),
    busName: bus.textOrNull("name"),
    lmp: bus.numberOrNull("lmp"),
    isUnique: true,
  }));
  const schedules = generatorSchedules(result.entries("generators"));
  const lmps = new Map<number | null, number>(prices.map(({ bus, lmp }) => [bus, lmp ?? 0]));
  const valueOf = ([bus, mw]: Injection): number => (lmps.get(bus) ?? 0) * mw;
  const generation = schedules.map(({ bus, outputMw }): Injection => [bus, outputMw[0]]);
  const deliveries = networkInjections(result);
  // A result holds no loads, but at each bus they take what the generators and the network put in.
  const supply = [...generation, ...deliveries];
  const parties: Party[] = [
    { name: "demand", kind: "demand", revenue: -sumOf(supply, valueOf) },
    { name: "network rent", kind: "network", revenue: sumOf(deliveries, valueOf) },
    ...schedules.map(({ name, kind }, k) => ({ name, kind, revenue: valueOf(generation[k]) })),
  ];
  const limits = bindingLimits(result, schedules);
  return {
    kind: "opf",
    model,
    rule: null,
    periods: 1,
    periodMinutes: 60,
    currency: "$",
    cost,
    lowerBound: model !== "ac" && result.text("status") === "optimal" ? cost : null,
    isLocalOptimum: model === "ac",
    demandMwh: sumOf(supply, ([, mw]) => mw),
    unservedMwh: 0,
    prices,
    reservePrices: [],
    schedules,
    limits,
    pricedLimits: result.has("limitPrices")
      ? [...result.entries("limitPrices").map(pricedLimit), ...limits.filter(({ kind }) => kind === "unit")]
      : undefined,
    parties: prices.some(({ lmp }) => lmp !== null) ? parties : [],
  };
}

type Injection = readonly [bus: number | null, mw: number];

function networkInjections(result: Entry): Injection[] {
  const atEnds = (link: Entry, toSign: number): Injection[] => [
    [link.number("from"), -link.number("pFromMw")],
    [link.number("to"), toSign * link.number("pToMw")],
  ];
  // A branch's `pToMw` enters it, and a DC line's leaves it.
  return [
    ...result.entries("branches").flatMap((branch) => atEnds(branch, -1)),
    ...result.entries("dcLines").flatMap((line) => atEnds(line, 1)),
  ];
}

/** Named by bus and not by row, so that the others still match when one is deleted from a case. */
function generatorSchedules(generators: readonly Entry[]): ResourceSchedule[] {
  const counts = new Map<number, number>();
  return generators.map((generator) => {
    const bus = generator.number("bus");
    const count = (counts.get(bus) ?? 0) + 1;
    counts.set(bus, count);
    return {
      name: `generator ${count > 1 ? `#${count} ` : ""}at bus ${bus}`,
      kind: "unit",
      bus,
      on: [generator.flag("inService")],
      outputMw: [generator.number("pMw")],
    };
  });
}

function bindingLimits(result: Entry, generators: readonly ResourceSchedule[]): Limit[] {
  const links = (table: string, kind: string): string[] =>
    result.entries(table).map((link) => linkName(kind, link.number("from"), link.number("to")));
  const namesByTable = new Map([
    ["buses", result.entries("buses").map((bus) => `bus ${bus.number("id")}`)],
    ["generators", generators.map(({ name }) => name)],
    ["branches", links("branches", "branch")],
    ["dcLines", links("dcLines", "DC line")],
  ]);
  return result.entries("limits").map((limit) => {
    const [kind, table] = [limit.text("kind"), limit.text("table")];
    const element =
      namesByTable.get(table)?.[limit.number("index")] ?? limit.fail("index", `is no row of ${table}`);
    const side = limit.text("side") === "upper" ? "maximum " : "minimum ";
    return {
      period: 1,
      kind: table === "generators" ? "unit" : "network",
      name: `${kind === "rating" ? "" : side}${QUANTITIES.get(kind) ?? kind} of ${element}`,
      shadowPrice: limit.number("shadowPrice"),
    };
  });
}
