import { type Expression, term } from "../../../../solver/expression.js";
import type { Fixings, ResourceTerms } from "../../../model/resource.js";
import { isConstant, type ResourceRows } from "../../shared/rows.js";
import { hasSquares, type PeriodUnit } from "../unit/period-unit.js";
import type { Services } from "../unit/services.js";
import { addProductionCost, addTransitionCosts } from "./costs.js";
import { addOutput } from "./output.js";
import { addServices } from "./services.js";
import { addQuadraticCosts } from "./squares.js";
import { addStatus } from "./status.js";

/**
 * Adds a unit's variables, limits and linear costs. The equation numbers in this folder are those of Knueven,
 * Ostrowski and Watson, "On mixed-integer programming formulations for the unit commitment problem" (2020).
 */
export function addUnit(
  rows: ResourceRows,
  unit: PeriodUnit,
  services: Services,
  fixings: Fixings,
  needs: { readonly reserve: readonly boolean[]; readonly reactive: boolean },
): ResourceTerms {
  const status = addStatus(rows, unit, fixings);
  const { on } = status;
  const hasServices = services.awards.length > 0;
  const forms = needs.reserve.map((isNeeded) => (!isNeeded ? "none" : hasServices ? "shared" : "alone"));
  const output = addOutput(rows, unit, status, forms);
  on.forEach((_, t) => addProductionCost(rows, unit, status, output, t));
  addTransitionCosts(rows, unit, status);
  const outputMw = on.map((flag, t) => flag.times(output.ranges[t].minMw).add(output.aboveMinimum[t]));
  const quantities = {
    on,
    outputMw,
    reserveMw: output.reserve,
    ...(needs.reactive && { outputMvar: on.map((flag, t) => addReactive(rows, unit, flag, t)) }),
    ...(hasServices &&
      addServices(rows, unit, services, { status, output, outputMw }, fixings.slice(on.length))),
  };
  return { quantities, squares: hasSquares(unit) ? addQuadraticCosts(rows, unit, status, output) : [] };
}

/** Stands for "no limit" where a limit must be switched off with the unit. No machine comes near it. */
const UNLIMITED_MVAR = 1e5;

function addReactive(
  { model, place }: ResourceRows,
  { minMvar, maxMvar }: PeriodUnit,
  on: Expression,
  period: number,
): Expression {
  if (isConstant(on, 0) || minMvar === maxMvar) return on.times(isConstant(on, 0) ? 0 : minMvar);
  if (isConstant(on)) return term(model.addVariable(minMvar, maxMvar));
  const least = Math.max(minMvar, -UNLIMITED_MVAR);
  const most = Math.min(maxMvar, UNLIMITED_MVAR);
  const mvar = model.addVariable();
  model.addImpliedBounds(mvar, Math.min(least, 0), Math.max(most, 0));
  model.addNonnegative(term(mvar).add(on, -least), { kind: "least reactive power", place, period });
  model.addNonnegative(on.times(most).addTerm(mvar, -1), { kind: "most reactive power", place, period });
  return term(mvar);
}
