import type { Assessment } from "./assess.js";
import type { ConicIterate } from "./iterate.js";
import { REDUCED_TOLERANCE } from "./tolerances.js";

/** Iterations without progress before giving up. */
const PATIENCE = 15;
const PATIENCE_WHEN_CLOSE = 6;
/** A measure of error makes progress when it falls to this share. */
const PROGRESS = 0.8;
/** Above this error the relative gap says little, and a later point is the better one. */
const EARLY_ERROR = 0.1;

const UNASSESSED: Assessment = {
  primal: NaN,
  dual: NaN,
  primalError: Infinity,
  dualError: Infinity,
  error: Infinity,
  infeasibleError: Infinity,
  unboundedError: Infinity,
};

/** The best point so far, and whether the iteration still gets anywhere. */
export class History {
  /** The best point, with τ divided out. */
  readonly x: Float64Array;
  readonly z: Float64Array;
  best: Assessment = UNASSESSED;
  last: Assessment = UNASSESSED;
  private readonly point: ConicIterate;
  /** The residuals, the error and the ray's error when each last fell by a good share. */
  private readonly milestones: number[] = [Infinity, Infinity, Infinity];
  private idle: number = 0;

  constructor(point: ConicIterate) {
    this.point = point;
    this.x = point.space.reals(point.x.length);
    this.z = point.space.reals(point.z.length);
  }

  clear(): void {
    this.best = this.last = UNASSESSED;
    this.milestones.fill(Infinity);
    this.idle = 0;
  }

  /** An accepted point counts as the best, whatever its error. */
  update(now: Assessment, isAccepted: boolean): void {
    const { space, x, z, tau, primalResidual, dualResidual } = this.point;
    this.last = now;
    if (
      isAccepted ||
      now.error < this.best.error ||
      (this.best.error > EARLY_ERROR && Number.isFinite(now.error))
    ) {
      this.best = now;
      space.combine(this.x, 1 / tau, x, 0, x);
      space.combine(this.z, 1 / tau, z, 0, z);
    }
    const residuals =
      (space.maxNorm(primalResidual) + space.maxNorm(dualResidual)) / Math.max(tau, this.point.kappa);
    this.idle++;
    [residuals, now.error, Math.min(now.infeasibleError, now.unboundedError)].forEach((measure, k) => {
      if (!(measure < PROGRESS * this.milestones[k])) return;
      this.milestones[k] = measure;
      this.idle = 0;
    });
  }

  hasStalled(): boolean {
    return this.idle >= (this.best.error <= REDUCED_TOLERANCE ? PATIENCE_WHEN_CLOSE : PATIENCE);
  }
}
