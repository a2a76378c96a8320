import { constant, type Expression, term } from "../../solver/expression.js";
import { openLinear } from "../../solver/highs/linear.js";
import { Model } from "../../solver/model.js";
import type { Problem } from "../model/problem.js";
import type { Prices } from "../model/requirement.js";
import { balances } from "../requirements/balances.js";

/**
 * The network's own problem: the least that it could pay, at given prices, for the supply that serves demand over
 * its lines, with unserved demand at the cap and the costs of DC lines. Supply stays within what the resources at a
 * bus could give, or rounding in the prices would draw endless flows over lines that have no limit.
 */
export async function leastSupplyCost(problem: Problem, prices: Prices): Promise<number> {
  const { requirements, resources } = problem;
  const reach = requirements.table(() => ({ least: 0, most: 0 }));
  for (const resource of resources) {
    const supply = resource.supplies.find(({ kind }) => kind === "energy");
    for (const [t, range] of supply ? reach[requirements.positionOf(supply)].entries() : []) {
      const { minMw, maxMw } = resource.injectionRange(t);
      range.least += Math.min(0, minMw);
      range.most += Math.max(0, maxMw);
    }
  }
  const model = new Model();
  const bought = (from: number, to: number, price: number): Expression => {
    const amount = from < to ? term(model.addVariable(from, to)) : constant(0);
    model.addCost(amount.times(price));
    return amount;
  };
  const surplusMw = requirements.table((requirement, t) => {
    const r = requirements.positionOf(requirement);
    const surplus = bought(reach[r][t].least, reach[r][t].most, prices[r][t]);
    for (const { mw, price } of requirement.kind === "energy" ? requirement.shortfall : [])
      surplus.add(bought(Math.min(0, mw[t]), Math.max(0, mw[t]), price));
    return surplus.addConstant(-requirement.quantityMw[t]);
  });
  balances.addTo(
    model,
    problem,
    surplusMw,
    requirements.table(() => -1),
  );
  const solver = await openLinear(model.compile());
  try {
    const { status, objective } = solver.solve();
    return status === "optimal" ? objective : -Infinity;
  } finally {
    solver.dispose();
  }
}
