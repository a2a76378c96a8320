import type { Grid } from "../../../network/grid.js";
import type { GramCone } from "../../../polynomial/blocks.js";
import { addHierarchy, type Constraints, type Pattern } from "../../../polynomial/hierarchy.js";
import { Moments } from "../../../polynomial/moments.js";
import type { Indeterminate } from "../../../polynomial/monomial.js";
import type { Polynomial } from "../../../polynomial/polynomial.js";
import { Model } from "../../../solver/model.js";
import { busConstraints, joinConstraints, ratingLimit } from "../circuit/constraints.js";
import { endPower, injectedPower } from "../circuit/currents.js";
import { coveringCliques, type Neighbourhood } from "../circuit/neighbourhood.js";
import type { RealProblem } from "./problem.js";

/** The dissertation's hierarchies: Putinar certificates for PP-OPF over a pattern. */
export function buildReal(
  problem: RealProblem,
  pattern: Pattern,
  cone: GramCone,
): { model: Model; moments: Moments } {
  const model = new Model();
  const moments = new Moments(model, problem.box);
  model.addCost(moments.real(problem.objective));
  addHierarchy(moments, pattern, cone);
  return { model, moments };
}

export function densePattern({ box, inequalities, equalities }: RealProblem, level: number): Pattern {
  return {
    patches: [{ variables: [...(box.real ?? []).keys()], degree: 2 * level, inequalities, equalities }],
  };
}

/**
 * At level 1 every constraint has a constant multiplier, a power variable is paired only with 1, and voltages
 * are paired across branches (under `sos`, within the cliques of a chordal extension). Higher levels add each
 * bus's constraints with multipliers in the voltages of its neighbourhood.
 */
export function structuredPattern(
  grid: Grid,
  neighbourhoods: readonly Neighbourhood[],
  problem: RealProblem,
  level: number,
  cone: GramCone,
): Pattern {
  const { firstVoltage, inequalities, equalities } = problem;
  const variablesOf = (buses: readonly number[]): Indeterminate[] =>
    buses.flatMap((bus) => [firstVoltage + 2 * bus, firstVoltage + 2 * bus + 1]);
  const busOf = (variable: Indeterminate): number => (variable - firstVoltage) >> 1;
  const raised = level > 1 ? neighbourhoods : [];
  const ends = grid.branches.map(({ from, to }) => [from, to]);
  const groups =
    cone === "sos"
      ? coveringCliques(grid, raised).cliques.map(({ vertices }) => vertices)
      : [...ends, ...grid.buses.map((_, bus) => [bus])];
  return {
    patches: [
      { variables: [], degree: 2, inequalities, equalities },
      ...Array.from({ length: firstVoltage }, (_, variable) => ({ variables: [variable], degree: 2 })),
      ...groups.map((buses) => ({ variables: variablesOf(buses), degree: 2 })),
      ...raised.map((around) => ({
        variables: variablesOf(around.buses),
        degree: 2 * level,
        ...voltageConstraints(grid, problem, around),
      })),
      { variables: [], degree: 4, equalities: level > 1 ? squaredPowers(grid, neighbourhoods, problem) : [] },
    ],
    coupled: (first, second) => neighbourhoods[busOf(first)].buses.includes(busOf(second)),
    // Negating every voltage changes nothing.
    symmetry: (monomial) => monomial.filter((variable) => variable >= firstVoltage).length % 2,
  };
}

/** A bus's constraints with its ratings, which the problem's equalities let us write in the voltages alone. */
function voltageConstraints(grid: Grid, { voltage }: RealProblem, around: Neighbourhood): Constraints {
  const ratings = around.branches.map((branch) => ratingLimit(branch, around.bus, voltage));
  return joinConstraints([busConstraints(grid, around, voltage), ...ratings]);
}

/**
 * (P − p)·(P + p) = 0 for each power variable P that equals a polynomial p in the voltages. With the minor over
 * {1, P} it gives L(p)² ≤ L(p²), which is most of what level 2 gains.
 */
function squaredPowers(
  grid: Grid,
  neighbourhoods: readonly Neighbourhood[],
  problem: RealProblem,
): Polynomial[] {
  const { voltage, ends, realInjections } = problem;
  const flows = ends.flatMap(({ branch, bus, p, q }) => {
    const power = endPower(branch, bus, voltage);
    return [
      [p, power.realPart()],
      [q, power.imaginaryPart()],
    ];
  });
  const outputs = neighbourhoods
    .filter(({ bus }) => realInjections[bus].variables().length === 1)
    .map((around) => [realInjections[around.bus], injectedPower(grid, around, voltage).realPart()]);
  return [...flows, ...outputs].map(([variable, form]) => variable.power(2).minus(form.power(2)));
}
