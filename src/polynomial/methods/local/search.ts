import { powerOfTwo } from "../../../core/power-of-two.js";
import type { Run } from "../../../core/run.js";
import { sumOf } from "../../../core/sum.js";
import { constant } from "../../../solver/expression.js";
import { Model } from "../../../solver/model.js";
import type { NonlinearProgram } from "../../../solver/nonlinear/program.js";
import { solveNonlinear } from "../../../solver/nonlinear/solve.js";
import type { Interval } from "../../interval.js";
import { Polynomial } from "../../polynomial.js";
import { balancedScales } from "./scaling.js";
import {
  asSingleVariable,
  variablesOf,
  mapPolynomials,
  normalized,
  rescaled,
  shifted,
  statedBounds,
  type Minimization,
} from "../problem/problem.js";
import { startingPoints, type SolvedMoments } from "./starts.js";
import { PolynomialTerms } from "./smooth-terms.js";
import { closesGap, CONSTRAINT_TOLERANCE } from "../../tolerances.js";
import { roundingOf, violation } from "../problem/feasibility.js";

/** Fewer for a problem of many terms, whose solves would outlast its relaxation. */
const SCATTERED_STARTS = { few: 6, many: 24, termLimit: 2000 };
/** A wider range is mostly a limit that nobody expects to reach. */
const LARGEST_SCALE = 64;
/** Beyond this, or if it has converged beyond this many scales, a solve has run off. */
const FARTHEST = 1e9;

export interface FeasiblePoint {
  readonly point: readonly number[];
  readonly value: number;
  /** Whether a solve converged there, and did not just pass by. */
  readonly isMinimum: boolean;
}

/** The problem as a program in (x − origin)/scale. */
interface ScaledProgram {
  readonly origin: readonly number[];
  readonly scales: readonly number[];
  readonly program: NonlinearProgram;
}

/** Keeps the best feasible point that local solves have reached. */
export class LocalSearch {
  best: FeasiblePoint | undefined;
  /** The least value met, also by solves that ran off. */
  lowest: number = Infinity;
  private readonly limits: Interval[];
  private readonly scaled: ScaledProgram;

  /** `box` holds the feasible points. */
  constructor(
    private readonly problem: Minimization,
    private readonly box: readonly Interval[],
  ) {
    this.limits = statedBounds(problem);
    const scales = box.map(([lower, upper]) =>
      Math.min(powerOfTwo(Math.max(-lower, upper) / 4), LARGEST_SCALE),
    );
    this.scaled = toScaledProgram(
      problem,
      box.map(() => 0),
      scales,
    );
  }

  /** Starts from the moments, and then from points around them, until one is `enough`. */
  async explore(
    hint: SolvedMoments | undefined,
    enough: (value: number) => boolean,
    run: Run,
    scattered: number = this.scatteredStarts(),
  ): Promise<void> {
    for (const { start, warm } of startingPoints(this.box, hint, scattered)) {
      if ((this.best && enough(this.best.value)) || (await run.shouldStop())) return;
      await this.descend(this.scaled, start, warm, run);
    }
    if (!this.best?.isMinimum) await this.exploreFarOut(run);
    // Seen from the point itself, large terms that cancel there no longer hide the last digits.
    if (!this.best || enough(this.best.value)) return;
    const { point } = this.best;
    const scales = this.scaled.scales.map((scale) => Math.min(scale, 1));
    await this.descend(toScaledProgram(this.problem, point, scales), point, true, run);
  }

  /** Where no solve converges, the variables may be far larger than their limits suggest. */
  private async exploreFarOut(run: Run): Promise<void> {
    const near = this.scaled.scales;
    const scales = balancedScales(this.problem).map((scale, k) =>
      Math.max(near[k], Math.min(scale, Math.max(-this.box[k][0], this.box[k][1]))),
    );
    if (scales.every((scale, k) => scale <= 2 * near[k])) return;
    const scaled = toScaledProgram(this.problem, this.scaled.origin, scales.map(powerOfTwo));
    const box = this.box.map(([lower, upper], k): Interval => [lower / scales[k], upper / scales[k]]);
    for (const { start, warm } of startingPoints(box, undefined, SCATTERED_STARTS.few)) {
      if (await run.shouldStop()) return;
      await this.descend(
        scaled,
        start.map((value, k) => value * scales[k]),
        warm,
        run,
      );
    }
  }

  private scatteredStarts(): number {
    const { objective, inequalities, equalities } = this.problem;
    const size = sumOf([objective, ...inequalities, ...equalities], ({ terms }) => terms.length);
    return size > SCATTERED_STARTS.termLimit ? SCATTERED_STARTS.few : SCATTERED_STARTS.many;
  }

  private async descend(
    { origin, scales, program }: ScaledProgram,
    start: readonly number[],
    warm: boolean,
    run: Run,
  ): Promise<void> {
    run.report({ stage: "local search" });
    const { x, status } = await solveNonlinear(program, {
      start: Float64Array.from(start, (value, k) => (value - origin[k]) / scales[k]),
      warm,
      typicalGradient: 1,
      run: run.nested(),
      maxIterations: 150,
    });
    const point = this.limits.map(([lower, upper], k) =>
      Math.min(upper, Math.max(lower, origin[k] + x[k] * scales[k])),
    );
    const isMinimum = status === "optimal";
    const hasRunOff = (value: number, k: number): boolean =>
      this.box[k][1] - this.box[k][0] === Infinity &&
      !(Math.abs(value) < FARTHEST * (isMinimum ? scales[k] : 1));
    this.consider(point, isMinimum, point.some(hasRunOff));
  }

  private consider(point: number[], isMinimum: boolean, hasRunOff: boolean): void {
    const { objective } = this.problem;
    const value = objective.valueAt(point);
    if (!(violation(this.problem, point) <= CONSTRAINT_TOLERANCE && Number.isFinite(value))) return;
    const noise = hasRunOff ? roundingOf(objective, point) : 0;
    this.lowest = Math.min(this.lowest, value + noise);
    if (hasRunOff) return;
    const { best } = this;
    if (!best || value < best.value)
      this.best = {
        point,
        value,
        isMinimum: isMinimum || (best?.isMinimum === true && closesGap(value, best.value)),
      };
  }
}

function toScaledProgram(
  problem: Minimization,
  origin: readonly number[],
  scales: readonly number[],
): ScaledProgram {
  const moved = shifted(problem, origin);
  const objective = Polynomial.of(moved.objective.terms.filter(({ monomial }) => monomial.length > 0));
  const scaled = mapPolynomials({ ...moved, objective }, (polynomial) =>
    normalized(rescaled(polynomial, scales)),
  );
  return { origin, scales, program: toProgram(scaled) };
}

function toProgram(problem: Minimization): NonlinearProgram {
  const model = new Model();
  for (const [lower, upper] of statedBounds(problem)) model.addVariable(lower, Math.max(lower, upper));
  const general = (constraints: readonly Polynomial[]): Polynomial[] =>
    constraints.filter((g) => g.degree > 0 && !asSingleVariable(g));
  const [equalities, inequalities] = [general(problem.equalities), general(problem.inequalities)];
  equalities.forEach(() => model.addZero(constant(0)));
  inequalities.forEach(() => model.addNonnegative(constant(0)));
  const coupled = new Set(equalities.flatMap((h) => h.variables()));
  return {
    base: model.compile(),
    terms: [new PolynomialTerms(problem.objective, [...equalities, ...inequalities])],
    blocks: {
      ofVariable: Int32Array.from(variablesOf(problem), (k) => (coupled.has(k) ? 0 : -1)),
      ofRow: new Int32Array(model.rowCount),
    },
  };
}
