import { Expression, term, type Variable } from "../../solver/expression.js";
import type { Model } from "../../solver/model.js";
import { ROUNDING_MARGIN, type Balance, type Powers } from "../physics/physics.js";

/**
 * Bounds the injections that have no limits of their own, by what their bus can send out.
 * `priced` tells the variables that have a cost or stand in other rows.
 */
export function boundInjections(
  model: Model,
  injections: Powers,
  balance: Balance,
  priced: (variable: Variable) => boolean,
): void {
  for (const part of ["p", "q"] as const) {
    balance[part].forEach((position, bus) => {
      const injection = injections[part][bus];
      if (model.range(injection).every(Number.isFinite)) return;
      const row = model.expressionOf(position);
      const open = injection.variables.filter((v) => !model.range(term(v)).every(Number.isFinite));
      if (part === "q" && !open.some(priced)) boundInterchangeable(model, row, open);
      for (const variable of open) boundByRow(model, row, variable);
    });
  }
}

function without({ variables, coefficients, constant }: Expression, left: readonly Variable[]): Expression {
  const rest = new Expression(constant);
  variables.forEach((variable, k) => {
    if (!left.includes(variable)) rest.addTerm(variable, coefficients[k]);
  });
  return rest;
}

function boundByRow(model: Model, row: Expression, variable: Variable): void {
  const gain = row.variables.reduce((sum, v, k) => (v === variable ? sum + row.coefficients[k] : sum), 0);
  if (gain === 0) return;
  const [least, most] = model.range(without(row, [variable]).times(-1 / gain));
  boundWithMargin(model, variable, least, most);
}

/** Widens computed limits, so that their rounding cannot cut a feasible point off. */
export function boundWithMargin(model: Model, variable: Variable, least: number, most: number): void {
  const margin = (value: number): number => (1 + Math.abs(value)) * (ROUNDING_MARGIN - 1);
  model.addImpliedBounds(variable, least - margin(least), most + margin(most));
}

/**
 * Free sources at one bus can cancel each other without end, but some optimal point has no such circulation:
 * there, none exceeds the rest of the row and the outputs that the others' limits force.
 */
function boundInterchangeable(model: Model, row: Expression, sources: readonly Variable[]): void {
  const [least, most] = model.range(without(row, sources));
  let size = Math.max(-least, most);
  for (const source of sources) {
    const [lower, upper] = model.range(term(source));
    size += Math.max(0, lower, -upper);
  }
  for (const source of sources)
    model.addImpliedBounds(source, -size * ROUNDING_MARGIN, size * ROUNDING_MARGIN);
}
