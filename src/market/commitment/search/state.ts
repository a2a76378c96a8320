import { gapPercent } from "../../../core/result.js";
import type { Run } from "../../../core/run.js";
import { dispatchCommitment } from "../../formulation/dispatch.js";
import type { Formulation } from "../../formulation/formulate.js";
import { Tangents } from "../../formulation/tangents.js";
import type { Dispatched } from "../../model/outcome.js";
import type { Problem } from "../../model/problem.js";
import type { Fixings, SearchGuide } from "../../model/resource.js";
import type { Commitment } from "../../model/schedule.js";
import { EXACT_GAP, NO_COST } from "../../model/tolerances.js";

/** What the dispatch of a commitment showed. After `unknown`, nothing may be concluded about it. */
export type Verdict = "dispatched" | "infeasible" | "unbounded" | "unknown";

/** With 3% of the time so far, this is a third of what a run may pass its limit by. */
const LAST_DISPATCH_SECONDS = 1;

/** What the stages of a search share: the best schedule, the proven bound, and all that has been learnt. */
export class Search {
  readonly problem: Problem;
  readonly run: Run;
  /** By resource, what the input settles, and later all that a schedule must keep to cost less than the best. */
  fixings: readonly Fixings[];
  readonly guides: readonly (SearchGuide | undefined)[];
  /** Whether every cost and limit is linear, so that HiGHS sees the problem itself. */
  readonly isLinear: boolean;
  readonly tangents: Tangents = new Tangents();
  /** The relative gap to reach. */
  gap: number = EXACT_GAP;
  best: Dispatched | undefined;
  bound: number = -Infinity;
  /** The size of an energy price, as a scale. */
  typicalPrice: number = 1;
  stage: string = "first schedule";
  private readonly verdicts: Map<string, Verdict> = new Map();

  constructor(problem: Problem, run: Run) {
    const { resources } = problem;
    this.problem = problem;
    this.run = run;
    this.fixings = resources.map(({ fixings }) => fixings);
    this.guides = resources.map((resource) => resource.searchGuide?.());
    this.isLinear =
      problem.model !== "soc" &&
      !problem.network?.lossPoints &&
      !resources.some(({ isQuadratic }) => isQuadratic);
  }

  get freeBinaries(): number {
    return this.fixings.flat().filter((fixing) => fixing === null).length;
  }

  get cost(): number {
    return this.best?.cost ?? Infinity;
  }

  /** The relative gap now. */
  get openGap(): number {
    return this.gapTo(this.bound);
  }

  get isClosed(): boolean {
    return this.isSettledBy(this.bound);
  }

  get isOver(): boolean {
    return this.isClosed || this.bound === Infinity || this.run.stopReason !== undefined;
  }

  /** A cost that would close the gap. */
  get target(): number {
    return this.bound + 0.99 * (this.gap / (1 + this.gap)) * Math.abs(this.bound);
  }

  /** Whether the best schedule is within the gap, or a share of it, of a bound. */
  isSettledBy(bound: number, share: number = 1): boolean {
    return this.gapTo(bound) <= share * this.gap;
  }

  aimAt(gap: number): void {
    this.gap = Math.max(gap, EXACT_GAP);
  }

  raiseBound(bound: number): void {
    if (bound > this.bound) this.bound = bound;
  }

  /** `pending` is the cost of a solution of HiGHS that has not been dispatched yet. */
  report(pending: number = Infinity): void {
    const cost = this.isLinear ? Math.min(this.cost, pending) : this.cost;
    const bound = Math.min(this.bound, cost);
    this.run.report({
      stage: this.stage,
      ...(Number.isFinite(cost) && { cost }),
      ...(Number.isFinite(bound) && { bound }),
      ...(Number.isFinite(cost - bound) && { gapPercent: gapPercent(bound, cost) ?? undefined }),
    });
  }

  /** For a schedule that was found in time, which is still dispatched once the time is up. */
  withGrace(): Run {
    return this.run.withGrace(LAST_DISPATCH_SECONDS + 0.03 * this.run.elapsedSeconds);
  }

  verdictOn(commitment: Commitment): Verdict | undefined {
    return this.verdicts.get(keyOf(commitment));
  }

  /** Dispatches a commitment, once, and keeps it if it is the best. */
  async consider(commitment: Commitment, run: Run = this.run): Promise<Verdict> {
    const known = this.verdictOn(commitment);
    if (known !== undefined) return known;
    const { formulation, solution, dispatched } = await dispatchCommitment(this.problem, commitment, run);
    const { status, x } = solution;
    if (dispatched && dispatched.cost < this.cost) {
      this.best = dispatched;
      const { network } = this.problem;
      if (network && dispatched.lossPoints) network.lossPoints = dispatched.lossPoints;
    }
    if (dispatched) this.learn(formulation, x);
    const verdict = dispatched
      ? "dispatched"
      : status === "infeasible" || status === "unbounded"
        ? status
        : "unknown";
    this.verdicts.set(keyOf(commitment), verdict);
    this.report();
    return verdict;
  }

  /** Tightens the tangents around a point. */
  learn(formulation: Formulation, x: Float64Array): void {
    const size = Math.abs([this.cost, this.bound].find(Number.isFinite) ?? 0);
    const { resources, timeline } = this.problem;
    this.tangents.learn(
      formulation.resources,
      x,
      (0.5 * this.gap * size) / (resources.length * timeline.periods),
    );
  }

  private gapTo(bound: number): number {
    return this.best ? (this.cost - bound - NO_COST) / Math.max(Math.abs(this.cost), NO_COST) : Infinity;
  }
}

function keyOf(commitment: Commitment): string {
  return commitment.map((on) => on.map(Number).join("")).join("");
}
