import { sumOf } from "../../../core/sum.js";
import type { Formulation } from "../../formulation/formulate.js";
import type { Dispatched } from "../../model/outcome.js";
import { commitmentOf } from "../../model/problem.js";
import type { Fixings } from "../../model/resource.js";
import { frozenResources } from "./rins.js";
import type { Search } from "./state.js";
import { formulateLinear } from "./sub-mip.js";

/** Outputs stay free on each side of a window for its own length, and at least for this share of the horizon. */
const LEAST_MARGIN = 1 / 8;

/** A stretch of periods that moves through the horizon. Each begins halfway through the last. */
export class Window {
  private from: number = 0;

  /** `size` is about how many free binaries it holds. */
  constructor(public size: number) {}

  /** The market under these fixings within the next window, and as in the best schedule outside it. */
  next(search: Search, best: Dispatched, within: readonly Fixings[]): Formulation {
    const { periods } = search.problem.timeline;
    const freeIn = (t: number): number => sumOf(within, (own) => Number(own[t] === null));
    let [from, to, free] = [this.from, this.from, 0];
    while (to < periods && free < this.size) free += freeIn(to++);
    while (from > 0 && free < this.size) free += freeIn(--from);
    this.from = to === periods ? 0 : Math.ceil((from + to) / 2);
    const fixings = commitmentOf(search.problem, best.schedule).map((own, k) =>
      own.map((on, j) => (from <= j % periods && j % periods < to ? within[k][j] : on)),
    );
    const frozen = frozenResources(search, fixings);
    const formulation = formulateLinear(search, { fixings, frozen, isWholeMarket: false });
    const margin = Math.max(to - from, LEAST_MARGIN * periods);
    keepOutputs(search, formulation, best, (t) => t < from - margin || t >= to + margin);
    return formulation;
  }
}

/** Holds each unit at its output in some periods, which HiGHS's presolve then removes. */
function keepOutputs(
  { problem, guides }: Search,
  { model, resources }: Formulation,
  { schedule }: Dispatched,
  isKept: (period: number) => boolean,
): void {
  problem.resources.forEach(({ supplies }, k) => {
    const quantity = guides[k] && supplies.find(({ kind }) => kind === "energy")?.quantity;
    if (quantity === undefined) return;
    resources[k].quantities[quantity].forEach((mw, t) => {
      if (isKept(t) && mw.variables.length > 0)
        model.addZero(mw.times(1).addConstant(-schedule.resources[k][quantity][t]));
    });
  });
}
