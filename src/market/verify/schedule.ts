import type { Run } from "../../core/run.js";
import type { Problem } from "../model/problem.js";
import type { Schedule } from "../model/schedule.js";
import type { Power } from "./branch.js";
import { checkLimits, checkOutputLimits, networkIn } from "./limits.js";
import { checkNetwork } from "./network.js";
import { checkReserves } from "./reserves.js";
import { WorstBreach } from "./worst-breach.js";

export interface ScheduleCheck {
  readonly totalCost: number;
  readonly rampCost: number;
  readonly penaltyCost: number;
  readonly worst: WorstBreach;
  /** What is traded in the first period, as a scale. */
  readonly volumeMw: number;
  /** The resources' costs without their signs, as another. */
  readonly turnover: number;
  /** Under `soc`: the largest mismatch at a bus when the schedule's voltages are put into the AC equations. */
  readonly acMismatchMva?: number;
}

/**
 * Recomputes the cost and the feasibility of a schedule from the input alone. This folder imports only types from
 * outside itself, because a fault in a function that it shared with the formulation would confirm itself.
 * Returns nothing if the run ends before every outage is checked.
 */
export async function checkSchedule(
  problem: Problem,
  schedule: Schedule,
  run: Run,
): Promise<ScheduleCheck | undefined> {
  const { market, model, priceCap, resources, requirements } = problem;
  const network = model === "copper" ? undefined : market.network;
  const buses = network?.buses.filter(({ type }) => type !== "isolated") ?? [];
  const nodeOf = new Map<number | null, number>(buses.map(({ id }, node) => [id, node]));
  const hours = (market.periodMinutes ?? 60) / 60;
  const worst = new WorstBreach();
  let [totalCost, rampCost, volumeMw, turnover] = [0, 0, 0, 0];

  // By period and node: supply less demand.
  const injections = market.demandMw.map((mw): Power[] =>
    network ? buses.map(() => ({ mw: 0, mvar: 0 })) : [{ mw: -mw, mvar: 0 }],
  );
  const inject = (bus: number | null, t: number, mw: number, mvar: number): void => {
    const node = network ? nodeOf.get(bus) : 0;
    if (node === undefined) return worst.equal(mw, 0, () => `the outage of bus ${bus} in period ${t + 1}`);
    injections[t][node].mw += mw;
    injections[t][node].mvar += mvar;
  };
  for (const load of network ? market.loads : [])
    load.mw.forEach((mw, t) => inject(load.bus, t, -mw, -load.mvar[t]));

  injections.forEach((byNode, t) =>
    byNode.forEach((power, node) => {
      const unservedMw = schedule.shortfallMw[requirements.positionOf({ kind: "energy", place: node })][t];
      const mostMw = priceCap < Infinity ? Math.max(0, -power.mw) : 0;
      worst.within(
        unservedMw,
        market.priceFloor === undefined ? 0 : -Infinity,
        mostMw,
        () => `the demand of period ${t + 1}`,
      );
      const price = unservedMw > 0 ? priceCap : (market.priceFloor ?? 0);
      if (price < Infinity) totalCost += hours * price * unservedMw;
      power.mw += unservedMw;
    }),
  );
  const audits = resources.map((resource, k) => resource.audit(schedule.resources[k], worst));
  for (const audit of audits) {
    totalCost += audit.cost;
    rampCost += audit.rampCost;
    turnover += Math.abs(audit.cost);
    volumeMw += Math.abs(audit.injectionMw[0]);
    // A series that is too short gives NaN, which no check passes.
    for (let t = 0; t < market.periods; t++)
      inject(audit.bus, t, audit.injectionMw[t], audit.injectionMvar?.[t] ?? 0);
  }
  totalCost +=
    hours * checkReserves(market, audits, requirements.ofKind("reserve", schedule.shortfallMw), worst);
  const outputsMw = (unit: string): readonly number[] =>
    schedule.resources[market.units.findIndex(({ name }) => name === unit)].outputMw;
  let penaltyCost = hours * checkOutputLimits(market, outputsMw, worst);

  if (network === undefined) {
    injections.forEach(([{ mw }], t) => worst.equal(mw, 0, () => `the balance of period ${t + 1}`));
    return { totalCost: totalCost + penaltyCost, rampCost, penaltyCost, worst, volumeMw, turnover };
  }
  const isSoc = model === "soc";
  const hasLosses = problem.network?.security.losses ?? false;
  let acMismatchMva = 0;
  injections.forEach((byNode, period) => {
    const state = schedule.network?.[period];
    if (state === undefined) return worst.require(false, () => "the list of flows");
    const found = checkNetwork(
      {
        network: networkIn(market, network, period),
        isSoc,
        hasLosses,
        nodeOf,
        period,
        state,
        injections: byNode,
      },
      worst,
    );
    totalCost += hours * found.cost;
    acMismatchMva = Math.max(acMismatchMva, found.acMismatchMva);
  });
  if (!isSoc && problem.network && schedule.network?.length === market.periods) {
    const penalties = await checkLimits(market, network, problem.network, schedule.network, worst, run);
    if (penalties === undefined) return undefined;
    penaltyCost += hours * penalties;
  }
  return {
    totalCost: totalCost + penaltyCost,
    rampCost,
    penaltyCost,
    worst,
    volumeMw,
    turnover,
    ...(isSoc && { acMismatchMva }),
  };
}
