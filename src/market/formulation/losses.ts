import { LossIteration, type LossPoint } from "../../network/dc/losses.js";
import type { Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";

/** The iteration on the losses of all periods, from where the best dispatch so far left them. */
export class MarketLosses {
  private readonly periods: LossIteration[];

  constructor(private readonly problem: Problem) {
    const { network } = problem;
    this.periods =
      network?.lossPoints?.map((point, t) => new LossIteration(network.monitor.rules[t].grid, point)) ?? [];
  }

  /** The problem with its losses linearized at the present points. */
  get linearized(): Problem {
    return { ...this.problem, lossPoints: this.periods.map(({ point }) => point) };
  }

  /** Takes a dispatch, and returns whether it was at rest. */
  advance(flowsMw: readonly Float64Array[], prices: Prices): boolean {
    const { requirements, timeline } = this.problem;
    const points = lossPointsAt(this.problem, flowsMw);
    const atRest = this.periods.map((period, t) =>
      period.advance(
        points[t].flows,
        requirements.inPeriod("energy", prices, t).map((price) => timeline.perHour(price)),
      ),
    );
    return !atRest.includes(false);
  }
}

export function lossPointsAt({ market }: Problem, flowsMw: readonly Float64Array[]): LossPoint[] {
  return flowsMw.map((byBranch) => ({ flows: byBranch.map((mw) => mw / (market.network?.baseMva ?? NaN)) }));
}
