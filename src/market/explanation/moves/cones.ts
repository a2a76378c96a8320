import type { Variable } from "../../../solver/expression.js";
import type { OwnProgram, OwnRow } from "../../formulation/own-program.js";
import type { Interval } from "../../model/resource.js";

/** Variables of one resource that the limits which bind tie together. Its moves are the directions that keep them. */
export interface Cone {
  readonly own: OwnProgram;
  readonly variables: readonly Variable[];
  readonly rows: readonly OwnRow[];
}

export function conesOf(own: OwnProgram): Cone[] {
  const rows = own.rows.filter((row) => row.expression.variables.length > 0 && own.isActive(row));
  const leaders = Array.from(own.x, (_, variable) => variable);
  const leaderOf = (variable: Variable): Variable => {
    let at = variable;
    while (leaders[at] !== at) {
      leaders[at] = leaders[leaders[at]];
      at = leaders[at];
    }
    return at;
  };
  for (const { expression } of rows)
    for (const variable of expression.variables)
      leaders[leaderOf(variable)] = leaderOf(expression.variables[0]);
  const cones = new Map<Variable, { own: OwnProgram; variables: Variable[]; rows: OwnRow[] }>();
  for (const variable of leaders.keys()) {
    const leader = leaderOf(variable);
    if (!cones.get(leader)?.variables.push(variable))
      cones.set(leader, { own, variables: [variable], rows: [] });
  }
  for (const row of rows) cones.get(leaderOf(row.expression.variables[0]))?.rows.push(row);
  return [...cones.values()];
}

/** The ways in which a cone of one variable can go. */
export function sidesOf({ own, variables: [variable], rows }: Cone): (1 | -1)[] {
  return ([1, -1] as const).filter(
    (side) =>
      own.mayGo(variable, side) &&
      rows.every(({ expression, isEquality }) => !isEquality && side * expression.coefficients[0] > 0),
  );
}

/** The part of a cone whose moves leave all other periods alone. */
export function coneWithin<Kind extends Cone>(cone: Kind, { from, to }: Interval): Kind {
  const isInside = ({ period }: { period: number }): boolean => period >= from && period < to;
  const { effects } = cone.own;
  const kept = new Set(
    cone.variables.filter((j) => effects[j].changes.every(isInside) && effects[j].costs.every(isInside)),
  );
  const rows = cone.rows.filter(({ expression }) => expression.variables.some((j) => kept.has(j)));
  return { ...cone, variables: [...kept], rows };
}
