import type { Grid } from "../../network/grid.js";
import { Expression, term } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import type { Powers } from "../physics/physics.js";

/** Reactive relief is cheap, so that real relief is not spent on saving it. */
const REACTIVE_WEIGHT = 0.1;
/** So is losing real power: it must cost less than burning it in the branches with reactive relief. */
const SURPLUS_WEIGHT = 0.15;
/** Relief beyond a bus's own load is dear, so that a shortage shows where the load is. */
const BEYOND_LOAD_WEIGHT = 1.5;
/** In per unit. A smaller load gets no relief of its own, whose range would be too thin for the solver. */
const LEAST_LOAD = 1e-4;

/**
 * Lets every bus take power from nowhere, or lose it, at `penalty` for a per unit. Adds this relief to
 * `injections` and returns it by bus. Its implied bounds are zero: a certificate covers the points that need none.
 */
export function addRelief(model: Model, { buses }: Grid, injections: Powers, penalty: number): Powers {
  const reliefAt = (injection: Expression, load: number, shortage: number, surplus: number): Expression => {
    const relief = new Expression();
    const add = (most: number, sign: number, weight: number): void => {
      const variable = model.addVariable(0, most);
      model.addImpliedBounds(variable, 0, 0);
      model.addCost(term(variable, penalty * weight));
      relief.addTerm(variable, sign);
    };
    if (Math.abs(load) > LEAST_LOAD) add(Math.abs(load), Math.sign(load), load > 0 ? shortage : surplus);
    add(Infinity, 1, BEYOND_LOAD_WEIGHT * shortage);
    add(Infinity, -1, BEYOND_LOAD_WEIGHT * surplus);
    injection.add(relief);
    return relief;
  };
  return {
    p: injections.p.map((injection, i) => reliefAt(injection, buses[i].pLoad, 1, SURPLUS_WEIGHT)),
    q: injections.q.map((injection, i) =>
      reliefAt(injection, buses[i].qLoad, REACTIVE_WEIGHT, REACTIVE_WEIGHT),
    ),
  };
}
