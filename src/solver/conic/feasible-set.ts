import type { Run } from "../../core/run.js";
import type { Expression } from "../expression.js";
import type { ConicProgram } from "../program.js";
import { withoutCost } from "./scaled.js";
import type { ConicSolution } from "./solution.js";
import { ConicSolver } from "./solve.js";

/** A point counts as inside the set when its primal residual is this small. */
const INSIDE = 1e-5;
/** A solve begins with a duality gap of this many times the way that its cost may fall. */
const FIRST_GAP = 2;
/** It ends when the gap is this share of the way that the cost has fallen, and the dual residual is this small. */
const LAST_GAP = 0.01;
const LAST_RESIDUAL = 1e-3;

/** What is known and wanted of a least value, in the units of its cost. */
export interface Descent {
  /** About how far the cost may fall from its value at the inner point. */
  readonly reach: number;
  /** A least value below this is of no use, so the solve ends once it passes it. */
  readonly floor: number;
  /** A duality gap that is small enough however little the cost has fallen. */
  readonly precision: number;
}

/** An iterate with τ = 1 and a duality gap of 1. */
interface InnerPoint {
  readonly x: Float64Array;
  readonly s: Float64Array;
  readonly z: Float64Array;
  readonly kappa: number;
}

/**
 * Finds rough least values of many linear costs over one program's constraints. A point deep inside them is near the
 * central path of every cost, so each solve starts there, and takes under half the iterations of a cold one.
 */
export class FeasibleSet {
  private readonly solver: ConicSolver;
  private inner: InnerPoint | undefined;

  constructor(program: ConicProgram) {
    this.solver = new ConicSolver(withoutCost(program));
  }

  /** Finds the inner point. `minimize` needs this to have an answer. */
  async enter(run: Run): Promise<ConicSolution> {
    const solution = await this.solver.solve({ run }, ({ primalError }) => primalError <= INSIDE);
    const { x, s, z, tau, kappa, complementarity } = this.solver.point;
    this.inner = {
      x: x.map((value) => value / tau),
      s: s.map((value) => value / tau),
      z: z.map((value) => (value * tau) / complementarity),
      kappa: (kappa * tau) / complementarity,
    };
    return solution;
  }

  /** After a solve without an answer, the set is of no further use. */
  async minimize(cost: Expression, { reach, floor, precision }: Descent, run: Run): Promise<ConicSolution> {
    const { solver, inner } = this;
    if (!inner) throw new RangeError("the set has not been entered");
    solver.setCost(cost);
    const { point } = solver;
    const gap = FIRST_GAP * reach * solver.costScale;
    point.x.set(inner.x);
    point.s.set(inner.s);
    point.z.set(inner.z.map((value) => value * gap));
    [point.tau, point.kappa] = [1, inner.kappa * gap];
    let first: number | undefined;
    const solution = await solver.solve({ run }, ({ primal, dual, dualError }) => {
      first ??= primal;
      const allowed = Math.max(precision, LAST_GAP * (first - primal));
      return primal < floor || (dualError <= LAST_RESIDUAL && Math.abs(primal - dual) <= allowed);
    });
    return solution.status === "feasible" ? this.meetingCost(solution, cost) : solution;
  }

  release(): void {
    this.solver.release();
  }

  /** The duals began as those of no cost, so nearly all of their residual is that they meet only a share of it. */
  private meetingCost(solution: ConicSolution, cost: Expression): ConicSolution {
    const { space, dualImage, cost: scaled, tau } = this.solver.point;
    const share = space.dot(dualImage, scaled) / (tau * space.dot(scaled, scaled));
    if (!(Math.abs(1 - share) <= 2 * LAST_RESIDUAL)) return solution;
    const reducedCosts = solution.reducedCosts.map((value) => value / share);
    cost.variables.forEach(
      (variable, k) => (reducedCosts[variable] += cost.coefficients[k] * (1 - 1 / share)),
    );
    return {
      ...solution,
      duals: solution.duals.map((dual) => dual / share),
      reducedCosts,
      dualObjective: cost.constant + (solution.dualObjective - cost.constant) / share,
    };
  }
}
