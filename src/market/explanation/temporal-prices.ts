import type { Run } from "../../core/run.js";
import { constant, term } from "../../solver/expression.js";
import { Model } from "../../solver/model.js";
import { solveConvex } from "../formulation/self-schedule.js";
import { RAMP_ROWS } from "../resources/thermal/explain.js";
import { OwnProgram, type OwnRow } from "../formulation/own-program.js";
import type { PricedDispatch } from "./margins/priced-dispatch.js";

/** In MW. Far beyond what one more MW of each ramp allows, it only keeps rough prices from making the program unbounded. */
const FAR_MW = 1e5;

/**
 * By the name of each resource that has one, its temporal price in $/MWh (Guo, Chen and Tong): the price at its bus
 * − m(t) + m(t + 1), where m(t) is the shadow price of its ramp-up limit into t, less that of its ramp-down limit.
 */
export async function temporalPrices(dispatch: PricedDispatch, run: Run): Promise<Map<string, number[]>> {
  const { resources, requirements, timeline } = dispatch.problem;
  const found = new Map<string, number[]>();
  for (const [k, resource] of resources.entries()) {
    const supply = resource.supplies.find(({ kind }) => kind === "energy");
    if (!supply || !resource.withRampRows || (await run.shouldStop())) continue;
    const shadowPrices = await rampPrices(dispatch, k, run);
    if (!shadowPrices) continue;
    const own = dispatch.prices[requirements.positionOf(supply)].map((price, t) =>
      timeline.perHour(price + ((shadowPrices[t + 1] ?? 0) - shadowPrices[t]) / supply.weight),
    );
    found.set(resource.name, own);
  }
  return found;
}

/**
 * By period, m(t). Where a ramp limit binds together with another, several values are valid. These are the least in
 * sum: the duals of the best that the unit could do with one more MW of each ramp.
 */
async function rampPrices(dispatch: PricedDispatch, k: number, run: Run): Promise<number[] | undefined> {
  const { problem, accuracy } = dispatch;
  const [resource, schedule] = [problem.resources[k].withRampRows?.(), dispatch.schedule.resources[k]];
  const shadowPrices = problem.timeline.series(() => 0);
  if (!resource) return shadowPrices;
  const own = await OwnProgram.committed(resource, schedule, accuracy, run);
  if (!own) return undefined;
  const active = own.rows.filter((row) => own.isActive(row));
  const rampOf = ({ name }: OwnRow): string | undefined => name && RAMP_ROWS.get(name.kind);
  if (!active.some(rampOf)) return shadowPrices;

  const model = new Model();
  own.lossesAt(dispatch.paid[k]).forEach((loss, j) => {
    const step = model.addVariable(own.mayGo(j, -1) ? -FAR_MW : 0, own.mayGo(j, 1) ? FAR_MW : 0);
    model.addCost(term(step, loss));
  });
  for (const row of active) {
    const change = constant(rampOf(row) ? 1 : 0)
      .add(row.expression)
      .addConstant(-row.expression.constant);
    if (row.isEquality) model.addZero(change);
    else model.addNonnegative(change);
  }
  const { status, duals } = await solveConvex(model.compile(), run);
  if (status !== "optimal") return undefined;
  active.forEach((row, at) => {
    if (rampOf(row))
      shadowPrices[row.name?.period ?? 0] += rampOf(row) === "ramp-up" ? duals[at] : -duals[at];
  });
  return shadowPrices;
}
