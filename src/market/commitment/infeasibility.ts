import type { Run } from "../../core/run.js";
import { sumOf } from "../../core/sum.js";
import { listed, megawatts } from "../../core/wording.js";
import { flowLimitPrice } from "../../network/dc/limit-prices.js";
import { bestResponse } from "../formulation/best-response.js";
import type { ShadowPrice } from "../model/network.js";
import type { Miss } from "../model/outcome.js";
import type { Problem } from "../model/problem.js";
import { Requirements } from "../model/requirement.js";
import { describeReserve } from "../model/reserves.js";
import { noScheduleFor } from "../model/resource.js";
import { CLOSE } from "../model/tolerances.js";
import { sideOf } from "../requirements/output-limits.js";
import { auctionImbalance } from "./auction/solve.js";

/** The misses are a diagnosis, not a price: they need not be the least possible to the last digit. */
const GAP_PERCENT = 1;
const MAX_SECONDS = 30;
const MAX_SENTENCES = 8;

/** Says which requirements a market without a schedule misses, when, and by how much. */
export async function explainInfeasibility(problem: Problem, run: Run): Promise<string> {
  for (const resource of problem.resources) {
    const fault = resource.fault?.();
    if (fault !== undefined) return fault;
    if ((await bestResponse(resource, {})).profit === -Infinity) return noScheduleFor(resource.name);
  }
  const { misses, limits } = await leastMisses(problem, run);
  if (misses === undefined || misses.length === 0) {
    const where =
      problem.model === "copper" ? "demand and reserve" : "demand, reserve and the limits of the network";
    return `No schedule meets ${where}${run.stopReason ? `; the ${run.stopReason} came before the cause was found` : ""}.`;
  }
  const copper =
    problem.model === "copper" ? misses : (await leastMisses(problem.withModel("copper"), run)).misses;
  const byPeriod = new Map<string, Miss[]>();
  for (const miss of misses.toSorted(
    (a, b) => a.period - b.period || Number(a.kind === "reserve") - Number(b.kind === "reserve"),
  )) {
    const key = `${miss.period} ${kindOf(miss)} ${miss.kind === "reserve" || miss.kind === "output" ? miss.place : ""}`;
    byPeriod.set(key, [...(byPeriod.get(key) ?? []), miss]);
  }
  const groups = [...byPeriod.values()];
  const sentences = groups.slice(0, MAX_SENTENCES).map((group) => describe(problem, group, copper ?? misses));
  const rest = new Set(groups.slice(MAX_SENTENCES).map(([{ period }]) => period + 1));
  if (rest.size > 0)
    sentences.push(`More is missed in period${rest.size > 1 ? "s" : ""} ${listed([...rest], 48)}.`);
  sentences.push(...describeSecurity(problem, limits));
  if (misses.some((miss) => kindOf(miss) === "shortfall") && problem.priceCap === Infinity) {
    sentences.push("With a price cap, the demand that is not served is priced instead.");
  }
  return sentences.join(" ");
}

/** Solves the market without its costs, where any requirement may be missed. */
async function leastMisses(
  problem: Problem,
  outer: Run,
): Promise<{ misses?: Miss[]; limits?: readonly ShadowPrice[] }> {
  const run = outer.nested(MAX_SECONDS);
  if (problem.auctions) {
    const misses: Miss[] = [];
    for (const [period, auction] of problem.auctions.entries()) {
      const mw = await auctionImbalance(auction, run);
      if (mw === undefined) return {};
      if (mw !== 0) misses.push({ kind: "energy", period, place: 0, mw });
    }
    return { misses };
  }
  const { searchCommitment } = await import("./search/search.js");
  const outcome = await searchCommitment(
    { ...withoutCosts(problem), penalty: 1 },
    { gapPercent: GAP_PERCENT },
    run,
  );
  if (!("schedule" in outcome)) return {};
  return { misses: outcome.misses?.filter(({ mw }) => Math.abs(mw) > CLOSE), limits: outcome.duals.limits };
}

/** Names the emergency ratings and interfaces that hold the least misses up. A normal rating shows in the flows. */
function describeSecurity({ network }: Problem, limits: readonly ShadowPrice[] = []): string[] {
  const causes = limits.filter(
    ({ limit, price }) => price > CLOSE && (limit.kind === "contingency" || limit.kind === "interface"),
  );
  if (!network || causes.length === 0) return [];
  const names = causes
    .toSorted((a, b) => b.price - a.price)
    .map(({ limit }) => {
      const { name, outage } = flowLimitPrice(network.monitor.rules[limit.period], limit, [], 0);
      return outage === null ? `the interface ${name}` : `${name} after the loss of ${outage}`;
    });
  const hasOutages = causes.some(({ limit }) => limit.kind === "contingency");
  return [
    `The limits that bind: ${listed([...new Set(names)], 4)}.`,
    ...(hasOutages ? ["With an overload penalty, overloads after an outage are priced instead."] : []),
  ];
}

function withoutCosts(problem: Problem): Problem {
  const { resources, requirements } = problem;
  const free = requirements.all.map((requirement) => {
    return { ...requirement, shortfall: requirement.shortfall.map((step) => ({ ...step, price: 0 })) };
  });
  return {
    ...problem,
    isNetworkFree: true,
    resources: resources.map((resource) => resource.withoutCosts()),
    requirements: new Requirements(free),
  };
}

function kindOf({ kind, mw }: Miss): "shortfall" | "surplus" | "reserve" | "reactive" | "output" {
  return kind === "energy" ? (mw > 0 ? "shortfall" : "surplus") : kind;
}

/** One sentence for the misses of one kind in one period. `copper` are those that remain without the network. */
function describe(problem: Problem, misses: readonly Miss[], copper: readonly Miss[]): string {
  const { market, nodes, model } = problem;
  const [{ period, place }] = misses;
  const kind = kindOf(misses[0]);
  const total = (some: readonly Miss[]): number => some.reduce((sum, { mw }) => sum + Math.abs(mw), 0);
  const mw = total(misses);
  const start = market.periods > 1 ? `In period ${period + 1}, ` : "";
  const buses = misses
    .toSorted((a, b) => Math.abs(b.mw) - Math.abs(a.mw))
    .map((miss) => problem.nodeNames[miss.place] ?? String(nodes[miss.place]));
  const copperMw = total(copper.filter((miss) => miss.period === period && kindOf(miss) === kind));
  const isNetwork = mw > 1.001 * copperMw;
  // What the market misses even without its network could be missed at any bus.
  const where =
    isNetwork && kind !== "output" ? ` at bus${buses.length > 1 ? "es" : ""} ${listed(buses, 5)}` : "";
  const network = model === "soc" ? "line limits, voltage limits or losses" : "line limits or islands";
  const demand = `demand of ${megawatts(market.demandMw[period])}`;
  const text = {
    shortfall: () => `supply falls short of the ${demand} by ${megawatts(mw)}${where}`,
    surplus: () => `supply exceeds the ${demand} by ${megawatts(mw)}${where}`,
    reserve: () =>
      `reserve ${describeReserve(market.reserves[place])} falls short of ${megawatts(market.reserves[place].requirementMw[period])} by ${megawatts(mw)}`,
    output: () => `the units miss the limit ${sideOf(market, place).limit.name} by ${megawatts(mw)}`,
    reactive: () => `reactive power is out of balance by ${megawatts(mw, "MVAr")}${where}`,
  }[kind]();
  const causes = [
    ...(copperMw > 0 ? [causeOf(problem, misses[0], Math.min(mw, copperMw))] : []),
    ...(isNetwork ? [`because of ${kind === "reactive" ? "reactive and voltage limits" : network}`] : []),
  ];
  const sentence = `${start}${text}, ${causes.join(", and ")}.`;
  return sentence[0].toUpperCase() + sentence.slice(1);
}

function causeOf({ market, resources }: Problem, miss: Miss, mw: number): string {
  const [kind, demand] = [kindOf(miss), market.demandMw[miss.period]];
  const ranges = resources.map((resource) => resource.injectionRange(miss.period));
  const [least, most] = [sumOf(ranges, ({ minMw }) => minMw), sumOf(ranges, ({ maxMw }) => maxMw)];
  if (kind === "output") return "because of their own limits";
  if (kind === "reserve") return `because the units have too little spare capacity or ramp`;
  const [beyond, bound] =
    kind === "shortfall"
      ? [demand - most, `the units can give at most ${megawatts(most)}`]
      : [least - demand, `the units must give at least ${megawatts(least)}`];
  if (beyond > 0.999 * mw) return `because ${bound}`;
  const lists = resources.map((resource) => resource.limitsIn?.(miss.period) ?? []);
  const limits = new Set(lists.sort((a, b) => b.length - a.length).flat());
  const others = `the units' ${new Intl.ListFormat("en-GB", { type: "disjunction" }).format(limits)}`;
  return beyond > 0 ? `because ${bound}, and because of ${others}` : `because of ${others}`;
}
