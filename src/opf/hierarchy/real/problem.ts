import type { Grid, GridBranch } from "../../../network/grid.js";
import type { Constraints } from "../../../polynomial/hierarchy.js";
import type { VariableRanges } from "../../../polynomial/interval.js";
import { type Indeterminate, multiplyMonomials } from "../../../polynomial/monomial.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import { type Expression, term } from "../../../solver/expression.js";
import { Model } from "../../../solver/model.js";
import type { ConicProgram } from "../../../solver/program.js";
import { addConvexCost } from "../../dispatch/cost.js";
import { addOperation } from "../../dispatch/dispatch.js";
import { addDcLines, addGenerators, generationCosts, transferCosts } from "../../dispatch/supply.js";
import { loadInjections, type Powers, ROUNDING_MARGIN } from "../../physics/physics.js";
import { findImpliedBounds } from "../../physics/implied-bounds.js";
import { socPhysics } from "../../physics/soc.js";
import { angleInequalities, busConstraints, joinConstraints, within } from "../circuit/constraints.js";
import { endPower, injectedPower, type VoltageForms } from "../circuit/currents.js";
import type { Neighbourhood } from "../circuit/neighbourhood.js";

/**
 * Problem PP-OPF of Kuang's dissertation: the dispatch as a quadratic problem in real variables. The sources
 * come first, then P and Q at each branch end, then Re V and Im V of each bus. No angle is fixed.
 */
export interface RealProblem extends Constraints {
  readonly objective: Polynomial;
  readonly box: VariableRanges;
  /** The variable of Re V at bus 0. */
  readonly firstVoltage: Indeterminate;
  readonly voltage: VoltageForms;
  readonly ends: readonly BranchEnd[];
  /** By bus, generation less load, in the variables of the sources. */
  readonly realInjections: readonly Polynomial[];
}

/** The variables of the power that enters a branch at one of its buses. */
export interface BranchEnd {
  readonly branch: GridBranch;
  readonly bus: number;
  readonly p: Polynomial;
  readonly q: Polynomial;
}

/** The generators, DC lines and costs alone, as a program whose variables are the first variables. */
export function supplyProgram(
  grid: Grid,
  addImplied?: (model: Model) => void,
): { model: Model; supply: ConicProgram; injections: Powers } {
  const model = new Model();
  const injections = loadInjections(grid, socPhysics);
  const generation = addGenerators(model, grid, injections);
  const transfers = addDcLines(model, grid, injections);
  addImplied?.(model);
  for (const cost of [...generationCosts(grid, generation), ...transferCosts(grid, transfers)])
    addConvexCost(model, cost);
  return { model, supply: model.compile(), injections };
}

export function realProblem(grid: Grid, neighbourhoods: readonly Neighbourhood[]): RealProblem {
  // A dispatch starts with the same variables, and knows limits for the sources that have none.
  const dispatch = new Model();
  const implied = findImpliedBounds(dispatch, grid, addOperation(dispatch, grid, socPhysics).injections);
  const { supply, injections } = supplyProgram(grid, (model) => {
    for (let k = 0; k < model.variableCount; k++) model.addImpliedBounds(k, ...dispatch.range(term(k)));
  });
  const real = Array.from(supply.boxLower, (lower, k): [number, number] => [lower, supply.boxUpper[k]]);
  const addVariable = (most: number): Polynomial => Polynomial.variable(real.push([-most, most]) - 1);
  const ends = grid.branches.flatMap((branch, k) =>
    [branch.from, branch.to].map((bus) => {
      const [p, q] = [0, 1].map(() =>
        addVariable(mostPower(branch, bus, implied.voltage[bus], implied.current[k])),
      );
      return { branch, bus, p, q };
    }),
  );
  const firstVoltage = real.length;
  const forms = Array.from(implied.voltage, (most) => addVariable(most).plus(addVariable(most).scaled(0, 1)));
  const voltage = (bus: number): Polynomial => forms[bus];
  const equal = (power: Polynomial, p: Polynomial, q: Polynomial): Polynomial[] => [
    power.realPart().minus(p),
    power.imaginaryPart().minus(q),
  ];
  const [p, q] = [injections.p.map(linear), injections.q.map(linear)];
  const constraints = joinConstraints([
    supplyConstraints(supply),
    ...neighbourhoods.map((around) => busConstraints(grid, around, voltage)),
    ...neighbourhoods.map((around) => {
      const { bus } = around;
      const balance = equal(injectedPower(grid, around, voltage), p[bus], q[bus]);
      return { equalities: balance.filter((_, part) => [p, q][part][bus].degree > 0) };
    }),
    ...grid.branches.map((branch) => ({ inequalities: angleInequalities(branch, voltage) })),
    ...ends.map(({ branch, bus, p, q }) => ({
      equalities: equal(endPower(branch, bus, voltage), p, q),
      inequalities: within(p.power(2).plus(q.power(2)), [-Infinity, branch.rating ** 2]).inequalities,
    })),
  ]);
  return {
    ...constraints,
    objective: objectiveOf(supply),
    box: { real },
    firstVoltage,
    voltage,
    ends,
    realInjections: p,
  };
}

/** A limit on the apparent power at one end of a branch, from those on that voltage and on the series current. */
function mostPower(
  { from, tap, charging, rating }: GridBranch,
  bus: number,
  voltage: number,
  current: number,
): number {
  const behindTap = bus === from ? voltage / tap : voltage;
  const carried = behindTap * (current + (Math.abs(charging) / 2) * behindTap) * ROUNDING_MARGIN;
  return carried < rating ? carried : rating;
}

function linear({
  variables,
  coefficients,
  constant,
}: Pick<Expression, "variables" | "coefficients" | "constant">): Polynomial {
  return Polynomial.of(
    variables.map((variable, k) => ({ monomial: [variable], re: coefficients[k], im: 0 })),
  ).plus(constant);
}

function supplyConstraints({ lower, upper, rows, constants, cones }: ConicProgram): Constraints {
  const limits = Array.from(lower, (least, k) => within(Polynomial.variable(k), [least, upper[k]]));
  for (const { kind, start, size } of cones) {
    for (let row = start; row < start + size; row++) {
      const [first, last] = [rows.starts[row], rows.starts[row + 1]];
      const variables = [...rows.indices.subarray(first, last)];
      const value = linear({
        variables,
        coefficients: [...rows.values.subarray(first, last)],
        constant: constants[row],
      });
      limits.push(within(value, [0, kind === "zero" ? 0 : Infinity]));
    }
  }
  return joinConstraints(limits);
}

function objectiveOf({ cost, costConstant, quadratic }: ConicProgram): Polynomial {
  const terms = Array.from(cost, (re, variable) => ({
    monomial: [variable] as readonly Indeterminate[],
    re,
    im: 0,
  }));
  for (let variable = 0; variable < cost.length; variable++) {
    for (let k = quadratic.starts[variable]; k < quadratic.starts[variable + 1]; k++) {
      const other = quadratic.indices[k];
      const re = other === variable ? quadratic.values[k] / 2 : quadratic.values[k];
      terms.push({ monomial: multiplyMonomials([variable], [other]), re, im: 0 });
    }
  }
  return Polynomial.of(terms).plus(costConstant);
}
