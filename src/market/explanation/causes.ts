import { listed, money } from "../../core/wording.js";
import type { Problem } from "../model/problem.js";
import type { Explanation, RampLimit } from "../model/result.js";
import { isClose } from "../model/tolerances.js";

/** What is known of one period. */
export interface Evidence {
  readonly problem: Problem;
  readonly now: Explanation;
  readonly next: Explanation | undefined;
  /** By node. */
  readonly lmp: readonly number[];
  readonly isUnserved: boolean;
  readonly isSpilled: boolean;
  readonly isRelaxed: boolean;
}

/** A sentence for a price above every offer, and one for a price below zero. */
export function causesOf(evidence: Evidence): string[] {
  const { problem, lmp, now } = evidence;
  const t = now.period - 1;
  const dearest = problem.resources.reduce((most, each) => Math.max(most, each.dearestOffer?.(t) ?? 0), 0);
  const causes: string[] = [];
  for (const side of [1, -1] as const) {
    const node = lmp.reduce((best, price, k) => (side * price > side * lmp[best] ? k : best), 0);
    const limit = side > 0 ? dearest : 0;
    if (side * lmp[node] < side * limit || isClose(lmp[node], limit)) continue;
    const where =
      problem.nodes[node] === null ? "" : ` at bus ${problem.nodeNames[node] ?? problem.nodes[node]}`;
    const what =
      side > 0 ? `above every offer (at most ${money(limit, problem.market.currency)})` : "below zero";
    const reasons = reasonsOf(evidence, side, limit).join("; ") || lastResort(evidence);
    causes.push(
      `The price of ${money(lmp[node], problem.market.currency)}/MWh${where} is ${what}: ${reasons}.`,
    );
  }
  return causes;
}

/** A line's name, or else its ends. */
export function lineLabel({
  name,
  from,
  to,
  fromName,
  toName,
}: Omit<Explanation["lineLimits"][number], "kind" | "row">): string {
  return name ?? `${fromName ?? from}-${toName ?? to}`;
}

/** What pushes a price up (1) or down (−1) past a limit. */
function reasonsOf(
  { problem, now, next, lmp, isUnserved, isSpilled }: Evidence,
  side: 1 | -1,
  limit: number,
): string[] {
  const reasons: string[] = [];
  const give = (names: readonly string[], reason: (these: string) => string): void => {
    if (names.length > 0) reasons.push(reason(listed(names, 3)));
  };
  const marginal = (test: (unit: Explanation["marginalUnits"][number]) => boolean): string[] =>
    now.marginalUnits.filter(test).map(({ name }) => name);
  const held = (period: Explanation | undefined, kind: RampLimit["limit"]): string[] =>
    (period?.rampLimits ?? []).filter(({ limit }) => limit === kind).map(({ name }) => name);
  const [up, down] = side > 0 ? [now, next] : [next, now];
  const isSpread = lmp.some((price) => !isClose(price, lmp[0]));

  if (side > 0 && isUnserved) reasons.push("demand goes unserved, at the price cap");
  if (side < 0 && isSpilled) reasons.push("supply is spilled, at the price floor");
  give(
    marginal(({ isStore }) => isStore === true),
    (these) => `${these} sets it, at what its stored energy is worth in other periods, after losses`,
  );
  give(
    marginal(({ offer, isStore }) => !isStore && side * offer > side * limit && !isClose(offer, limit)),
    (these) => `the ${side > 0 ? "bid" : "negative offer"} of ${these} sets it`,
  );
  give(now.partlyOnUnits, (these) => `it carries the costs of starting and keeping on ${these}`);
  give(
    marginal(({ rampTerm }) => side * rampTerm > 0 && !isClose(rampTerm, 0)),
    (these) => `one more MWh ${side > 0 ? "adds to" : "saves"} the ramp cost of ${these}`,
  );
  if (side > 0 || marginal(({ reserveTerm }) => reserveTerm < 0).length > 0)
    give(now.reserveLimits, (these) => `energy competes for capacity with the reserve of ${these}`);
  give([...new Set([...held(up, "ramp-up"), ...held(down, "ramp-down")])], (these) =>
    side > 0
      ? `at the ramp limit of ${these}, one more MWh now forces dearer output in a neighbouring period`
      : `at the ramp limit of ${these}, one more MWh now allows cheaper output in a neighbouring period`,
  );
  give(
    isSpread ? now.lineLimits.map(lineLabel) : [],
    (these) =>
      `with line ${these} at its limit, one more MWh there ${side > 0 ? "forces a dearer" : "allows a cheaper"} dispatch`,
  );
  const costly = (problem.market.network?.dcLines ?? []).filter(
    ({ inService, lossFraction, cost }) => inService && (lossFraction !== 0 || cost !== undefined),
  );
  give(
    isSpread && side > 0 ? costly.map(lineLabel) : [],
    (these) => `power that crosses DC line ${these} bears its losses and costs`,
  );
  if (problem.network?.security.losses && isSpread) reasons.push("losses move it");
  if (problem.model === "soc") reasons.push("losses and the limits on voltage and reactive power move it");
  return reasons;
}

function lastResort({ isRelaxed }: Evidence): string {
  return isRelaxed
    ? "it carries the costs of starting, stopping and keeping units on, here or in other periods"
    : "no unit that is on is free to move at this price, so limits here or in other periods set it";
}
