import { finiteOrNull, gapPercent } from "../../core/result.js";
import { type Progress, Run } from "../../core/run.js";
import { sumOf } from "../../core/sum.js";
import type { Model } from "../../solver/model.js";
import { type ProgramSize, programSize } from "../../solver/program.js";
import { type RelaxationChoice, choiceName } from "../hierarchy/plan.js";
import type { Unsolved } from "../ac/search.js";
import type { Verdict } from "../convex/diagnosis.js";
import { FEASIBILITY_TOLERANCE } from "../solution/check.js";
import { type DispatchSolution, isSolved } from "../solution/solution.js";
import { type RelaxationBound, prove } from "./proof.js";

export interface SolvedStep extends Omit<RelaxationBound, "x" | "duals"> {
  readonly label: string;
  readonly choice: RelaxationChoice;
  readonly size: ProgramSize;
  readonly seconds: number;
}

/** What a dispatch may save by missing each balance within the tolerance of its check, at that bus's prices. */
function costTolerance({ cost, prices }: DispatchSolution): number {
  const worth = prices ? sumOf([...prices.p, ...prices.q], (price) => Math.abs(price) || 0) : 0;
  return FEASIBILITY_TOLERANCE * (1 + Math.abs(cost) + worth);
}

/** The relaxations solved so far, and the best bounds on both sides. */
export class BoundHistory {
  readonly run: Run;
  readonly steps: SolvedStep[] = [];
  /** The cheapest dispatch that has passed the check of the AC equations. */
  dispatch: DispatchSolution | undefined;
  /** Why there is none. */
  verdict: Verdict | undefined;

  constructor(run: Run) {
    this.run = run;
  }

  /** The step of the highest bound. A certified one beats any that is not. */
  get best(): SolvedStep {
    return this.steps.reduce((best, step) =>
      (step.certified === best.certified ? step.bound > best.bound : step.certified) ? step : best,
    );
  }

  get last(): SolvedStep {
    return this.steps[this.steps.length - 1];
  }

  get upper(): number {
    return this.dispatch?.cost ?? Infinity;
  }

  /** A step whose bound is clearly above the cost of the checked dispatch. Then no step can be trusted. */
  get refuted(): SolvedStep | undefined {
    const most = this.upper + (this.dispatch ? costTolerance(this.dispatch) : 0);
    return this.steps.find(({ bound }) => bound > most);
  }

  /** Infinity where no dispatch exists, and −Infinity where nothing is proven. */
  get lower(): number {
    if (this.refuted) return -Infinity;
    return this.verdict?.diagnosis.proven ? Infinity : this.boundOf(this.best);
  }

  /** In percent; Infinity until both bounds are there. */
  get gap(): number {
    return Number.isFinite(this.lower) ? (gapPercent(this.lower, this.upper) ?? Infinity) : Infinity;
  }

  /** An exact relaxation may pass the upper bound within `costTolerance`. A refuted bound is shown as it is. */
  boundOf({ bound }: SolvedStep): number {
    return this.refuted ? bound : Math.min(bound, this.upper);
  }

  /** Whether no further relaxation can or may be solved. */
  async isClosed(): Promise<boolean> {
    return this.lower === Infinity || this.refuted !== undefined || this.run.shouldStop();
  }

  offer(outcome: DispatchSolution | Unsolved): void {
    if (!isSolved(outcome)) this.verdict ??= outcome.verdict;
    else if (outcome.cost < this.upper) [this.dispatch, this.verdict] = [outcome, undefined];
  }

  /** Progress shows the proven bounds, never the iterates of a solver. */
  report(stage: string, iteration?: number): void {
    const figures = this.steps.length > 0 ? [this.lower, this.upper, this.gap] : [];
    const [bound, cost, gap] = figures.map((value) => finiteOrNull(value) ?? undefined);
    this.run.report({ stage, iteration, bound, cost, gapPercent: gap });
  }

  async solve<Built extends { model: Model }>(
    choice: RelaxationChoice,
    build: () => Built,
    { label = choiceName(choice), tolerance }: { label?: string; tolerance?: number } = {},
  ): Promise<{ built: Built; proof: RelaxationBound }> {
    const { run } = this;
    const started = run.elapsedSeconds;
    const built = run.building(build);
    const program = run.building(() => built.model.compile());
    const onProgress = ({ iteration }: Progress): void => this.report(label, iteration);
    const solving = new Run({ signal: run.signal, timeLimit: run.remainingSeconds, onProgress });
    const proof = await prove(program, solving, tolerance);
    const { status, bound, certified, iterations } = proof;
    const [size, seconds] = [programSize(program), run.elapsedSeconds - started];
    this.steps.push({ label, choice, status, bound, certified, iterations, size, seconds });
    this.report(label);
    return { built, proof };
  }
}
