import type { Market } from "../market.js";
import type { Problem } from "../problem.js";
import type { Schedule } from "../schedule.js";
import type { Power } from "./branch.js";
import { costOfUnit } from "./cost.js";
import { Findings } from "./findings.js";
import { checkUnit } from "./unit.js";

export interface ScheduleCheck {
  readonly totalCost: number;
  readonly rampCost: number;
  readonly worst: Findings;
  /** Under `soc`: the largest mismatch at a bus when the schedule's voltages are put into the AC equations. */
  readonly acMismatchMva?: number;
}

/**
 * Recomputes the cost and the feasibility of a schedule from the input alone. This folder imports only types from
 * outside itself, because a fault in a function that it shared with the formulation would confirm itself.
 */
export async function checkSchedule(
  { market, model, priceCap }: Pick<Problem, "market" | "model" | "priceCap">,
  schedule: Schedule,
): Promise<ScheduleCheck> {
  const network = model === "copper" ? undefined : market.network;
  const buses = network?.buses.filter(({ type }) => type !== "isolated") ?? [];
  const nodeOf = new Map<number | null, number>(buses.map(({ id }, node) => [id, node]));
  const worst = new Findings();
  let [totalCost, rampCost] = [0, 0];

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
      const unservedMw = schedule.unservedMw[t][node];
      const mostMw = priceCap < Infinity ? Math.max(0, -power.mw) : 0;
      worst.within(unservedMw, 0, mostMw, () => `the demand of period ${t + 1}`);
      if (priceCap < Infinity) totalCost += priceCap * unservedMw;
      power.mw += unservedMw;
    }),
  );
  market.units.forEach((unit, k) => {
    const own = schedule.units[k];
    worst.require(own.on.length === market.periods, () => `the horizon of ${unit.name}`);
    checkUnit(unit, own, worst);
    const cost = costOfUnit(unit, own);
    totalCost += cost.total;
    rampCost += cost.ramp;
    for (let t = 0; t < market.periods; t++)
      inject(unit.bus, t, unit.weight * own.outputMw[t], own.outputMvar?.[t] ?? NaN);
  });
  checkReserves(market, schedule, worst);

  if (network === undefined) {
    injections.forEach(([{ mw }], t) => worst.equal(mw, 0, () => `the balance of period ${t + 1}`));
    return { totalCost, rampCost, worst };
  }
  const { checkNetwork } = await import("./network.js");
  const isSoc = model === "soc";
  let acMismatchMva = 0;
  injections.forEach((byNode, period) => {
    const state = schedule.network?.[period];
    if (state === undefined) return worst.require(false, () => "the list of flows");
    const found = checkNetwork({ network, isSoc, nodeOf, period, state, injections: byNode }, worst);
    totalCost += found.cost;
    acMismatchMva = Math.max(acMismatchMva, found.acMismatchMva);
  });
  return { totalCost, rampCost, worst, ...(isSoc && { acMismatchMva }) };
}

function checkReserves({ units, reserves }: Market, schedule: Schedule, findings: Findings): void {
  const heldMw = reserves.map(({ requirementMw }) => requirementMw.map(() => 0));
  units.forEach(({ reserveZones }, k) => {
    for (const zone of reserveZones) schedule.units[k].reserveMw.forEach((mw, t) => (heldMw[zone][t] += mw));
  });
  reserves.forEach(({ name, requirementMw }, zone) =>
    requirementMw.forEach((mw, t) =>
      findings.atMost(mw, heldMw[zone][t], () => `reserve ${name} in period ${t + 1}`),
    ),
  );
}
