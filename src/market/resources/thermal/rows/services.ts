import { Expression } from "../../../../solver/expression.js";
import type { Fixings, Position } from "../../../model/resource.js";
import { difference, isConstant, ONE, type ResourceRows, sum } from "../../shared/rows.js";
import type { PeriodUnit } from "../unit/period-unit.js";
import { onlineLimit, rampShare, responseMw, type Services } from "../unit/services.js";
import { type Output, rampRoom } from "./output.js";
import type { Status } from "./status.js";

/** What the reserve products of a unit build on. */
export interface Operation {
  readonly status: Status;
  readonly output: Output;
  readonly outputMw: readonly Expression[];
}

/** Adds a unit's awards and its choice to regulate, with their costs, and returns them as quantities. */
export function addServices(
  rows: ResourceRows,
  unit: PeriodUnit,
  services: Services,
  operation: Operation,
  regulatingFixings: Fixings,
): Position<Expression> {
  const { awards, band } = services;
  const regulating = band ? regulatingFixings.map((fixing) => rows.addBinary(fixing)) : operation.status.on;
  // By period and award.
  const online = regulating.map((flag, t) => addOnline(rows, unit, services, operation, flag, t));
  const offline = operation.status.on.map((on, t) => addOffline(rows, unit, services, on, t));
  for (const direction of ["up", "down"] as const)
    online.forEach((_, t) => addSharedRamp(rows, unit, services, operation, online, direction, t));
  const quantities: Record<string, readonly Expression[]> = band ? { regulating } : {};
  awards.forEach(({ quantity, price }, k) => {
    quantities[quantity] = online.map((own, t) => own[k].times(1).add(offline[t][k]));
    quantities[quantity].forEach((mw, t) => rows.addCost("reserve-offer", t, mw.times(price[t]), quantity));
  });
  band?.cost.forEach((cost, t) => rows.addCost("regulation", t, regulating[t].times(cost)));
  return quantities;
}

/** Upward awards share the room below the maximum, and downward ones that above the minimum. */
function addOnline(
  rows: ResourceRows,
  unit: PeriodUnit,
  services: Services,
  { status, output, outputMw }: Operation,
  regulating: Expression,
  t: number,
): Expression[] {
  const { awards, band, sharing } = services;
  const on = status.on[t];
  const held = awards.map((award) => {
    const flag = award.product.isRegulation ? regulating : on;
    const mostMw = award.usefulMw[t] > 0 ? onlineLimit(unit, services, award, t) : 0;
    return rows.addSwitched("reserve offer", t, mostMw, flag);
  });
  awards.forEach(({ product }, k) => {
    const mostMw = responseMw(unit, services, product);
    if (mostMw === Infinity || product.state === "offline" || sharing[k].length === 1) return;
    rows.require("response time", t, difference(on.times(mostMw), sum(sharing[k].map((j) => held[j]))));
  });
  const [up, down] = ["up", "down"].map((side) =>
    sum(held.filter((_, k) => awards[k].product.direction === side)),
  );
  const [minMw, maxMw] = [unit.minMw[t], unit.maxMw[t]];
  const [bandMinMw, bandMaxMw] = [
    Math.max(minMw, band?.minMw[t] ?? minMw),
    Math.min(maxMw, band?.maxMw[t] ?? maxMw),
  ];
  if (band) rows.require("regulating", t, difference(on, regulating));
  if (maxMw < Infinity && (band || !isConstant(up))) {
    const top = on.times(maxMw).add(regulating, bandMaxMw - maxMw);
    rows.require("reserve headroom", t, difference(top, up.add(outputMw[t]).add(output.reserve[t])));
  }
  if (band || !isConstant(down)) {
    const bottom = on.times(minMw).add(regulating, bandMinMw - minMw);
    rows.require("reserve footroom", t, difference(outputMw[t], down.add(bottom)));
  }
  return held;
}

function addOffline(
  rows: ResourceRows,
  unit: PeriodUnit,
  services: Services,
  on: Expression,
  t: number,
): Expression[] {
  const { awards, sharing } = services;
  const off = difference(ONE, on);
  const limits = awards.map(({ offlineMw, usefulMw }) =>
    usefulMw[t] > 0 ? Math.min(offlineMw[t], unit.maxMw[t]) : 0,
  );
  const held = limits.map((mostMw) => rows.addSwitched("offline reserve", t, mostMw, off));
  awards.forEach(({ offlineMw }, k) => {
    if (!(offlineMw[t] > 0 && offlineMw[t] < unit.maxMw[t]) || sharing[k].length === 1) return;
    rows.require(
      "offline reserve",
      t,
      difference(off.times(offlineMw[t]), sum(sharing[k].map((j) => held[j]))),
    );
  });
  if (unit.maxMw[t] < Infinity && limits.filter((mostMw) => mostMw > 0).length > 1)
    rows.require("offline reserve", t, difference(off.times(unit.maxMw[t]), sum(held)));
  return held;
}

/** Between two periods on, the awards that share the ramp leave less of it for energy. */
function addSharedRamp(
  rows: ResourceRows,
  unit: PeriodUnit,
  services: Services,
  operation: Operation,
  online: readonly (readonly Expression[])[],
  direction: "up" | "down",
  t: number,
): void {
  const { start, stop, stay } = operation.status;
  const rampMw = direction === "up" ? unit.rampUpMw : unit.rampDownMw;
  if (rampMw === Infinity || isConstant(stay[t], 0)) return;
  const [now, before] = [new Expression(), new Expression()];
  services.awards.forEach(({ product }, k) => {
    const weight = rampShare(services, product);
    if (product.direction !== direction || weight === 0) return;
    const isAveraged = product.sharesRamp === "average" && t > 0;
    now.add(online[t][k], isAveraged ? weight / 2 : weight);
    if (isAveraged) before.add(online[t - 1][k], weight / 2);
  });
  if (isConstant(now) && isConstant(before)) return;
  const room = rampRoom(unit, operation.status, operation.output, direction, t).add(now, -1).add(before, -1);
  if (!isConstant(start[t])) room.add(start[t], rows.model.range(now)[1]);
  if (!isConstant(stop[t])) room.add(stop[t], rows.model.range(before)[1]);
  rows.require(`shared ramp-${direction}`, t, room);
}
