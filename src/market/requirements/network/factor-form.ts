import { type DcFlows, sumAt } from "../../../network/dc/flows.js";
import { constant, type Expression } from "../../../solver/expression.js";
import type { Model } from "../../../solver/model.js";
import type { NetworkPeriod, PeriodSolution } from "./period.js";

/**
 * The DC model by shift factors: one balance for each island, and no variable for any bus or branch. A limit is a
 * dense row over the supply, so this form is small while few limits are watched.
 */
export function addFactorPeriod(
  model: Model,
  solver: DcFlows,
  surplusMw: readonly Expression[],
  period: number,
): NetworkPeriod {
  const { buses, islands, islandOf, baseMva } = solver.grid;
  const fixedMw = new Float64Array(buses.length);
  const totals = islands.map(() => constant(0));
  const supplied: number[] = [];
  surplusMw.forEach((surplus, bus) => {
    const shuntMw = baseMva * buses[bus].conductance;
    fixedMw[bus] = surplus.constant - shuntMw;
    totals[islandOf[bus]].add(surplus).addConstant(-shuntMw);
    if (surplus.variables.length > 0) supplied.push(bus);
  });
  const balances = totals.map((total, island) =>
    model.addZero(total, { kind: "energy", place: islands[island].reference, period }),
  );
  let fixedFlowsMw: Float64Array | undefined;
  return {
    energyRows: buses.map((_, bus) => balances[islandOf[bus]]),
    reactiveRows: [],
    sumOf(sum): ReturnType<NetworkPeriod["sumOf"]> {
      const shiftFactors = solver.keptShiftFactors(sum);
      const mw = constant(0);
      for (const bus of supplied) mw.add(surplusMw[bus], shiftFactors[bus]);
      mw.constant = sumAt(sum, (fixedFlowsMw ??= solver.at(fixedMw).flows));
      return { mw, shiftFactors };
    },
    solutionAt(x, addedMw): PeriodSolution {
      const injectionsMw = fixedMw.slice();
      for (const bus of supplied) injectionsMw[bus] += surplusMw[bus].valueAt(x) - surplusMw[bus].constant;
      addedMw?.forEach((mw, bus) => (injectionsMw[bus] += mw));
      const { angles, flows } = solver.at(injectionsMw);
      const none = new Float64Array(flows.length);
      return {
        flows: {
          pFrom: flows.map((mw) => mw / baseMva),
          pTo: flows.map((mw) => -mw / baseMva),
          qFrom: none,
          qTo: none,
        },
        voltages: { vm: new Float64Array(buses.length).fill(1), va: angles.map((angle) => angle / baseMva) },
      };
    },
  };
}
