import { type Cone, shortfall } from "./cones/cone.js";
import { Direction, Newton } from "./newton.js";
import type { ConicIterate } from "./iterate.js";

/** A direction of the embedding: the Newton part, and θ times the point itself, with θ = Δτ/τ. */
interface SearchDirection {
  readonly direction: Direction;
  /** The share of the residuals that the Newton part removes. */
  share: number;
  theta: number;
  /** Δκ/κ − θ */
  kappaRate: number;
  /** How far the Newton part can go. */
  reach: number;
}

/** The share of the way to the boundary that a long step goes, and a short one: that must regain the centre. */
const BOLD_STEP = 0.99;
const CAUTIOUS_STEP = 0.85;
/** Mehrotra's centring weight, times this. Gondzio's correctors supply the rest more cheaply. */
const CENTRING = 0.4;
/** Some centring is kept even after a full predictor step. */
const LEAST_CENTRING = 1e-6;
const MAX_CORRECTORS = 2;
/** A step this long needs no further corrector. */
const LONG_STEP = 0.9;
const LONGEST_REACH = 1e3;
/** A direction may leave an error of this share of the residual, or of the tolerance. */
const ERROR_SHARE = 0.1;

/**
 * The predictor-corrector step, with Mehrotra's corrector and then Gondzio's.
 *
 * The equations are homogeneous, so a step θ in τ is written as θ times the point, plus the Newton direction for
 * (θ·r, −2θ·λ). Unlike the usual solve for (c, h), that right-hand side shrinks with the residuals. Since scaling the
 * point changes nothing, only the Newton part is added: a length α of the whole is α/(1 + αθ) of that part.
 */
export class Stepper {
  readonly newton: Newton;
  private readonly point: ConicIterate;
  private readonly cones: readonly Cone[];
  private readonly degree: number;
  private readonly perTheta: Direction;
  private thetaDivisor: number = 1;
  private best: SearchDirection;
  private trial: SearchDirection;
  private readonly centring: Float64Array;

  constructor(point: ConicIterate, cones: readonly Cone[]) {
    const candidate = (): SearchDirection => ({
      direction: new Direction(point),
      share: 0,
      theta: 0,
      kappaRate: 0,
      reach: 0,
    });
    this.point = point;
    this.cones = cones;
    this.newton = new Newton(point, cones);
    this.degree = cones.reduce((sum, cone) => sum + cone.degree, 1);
    this.perTheta = new Direction(point);
    this.best = candidate();
    this.trial = candidate();
    this.centring = point.space.reals(point.s.length);
  }

  /** Moves the point, at which `newton` must be prepared. Returns the length of the step: 0 where the arithmetic allows none. */
  advance(tolerance: number): number {
    const { point, newton, centring } = this;
    const { lambda } = newton;
    const product = point.tau * point.kappa;
    newton.solve(1, lambda, -2, this.perTheta);
    this.thetaDivisor = point.complementarity - newton.alongResiduals(this.perTheta);

    const affine = this.trial;
    this.solve(1, lambda, -1, -product, affine);
    this.measure(affine);
    const affineLength = Math.min(1, this.length(affine));
    const sigma = Math.max(LEAST_CENTRING, CENTRING * (1 - affineLength) ** 3);
    const target = (sigma * point.complementarity) / this.degree;

    // After a tiny predictor step the second-order term is a poor guess of what the corrector will meet.
    const weight = Math.min(1, 100 * affineLength);
    const secondOrder = product * affine.theta * (affine.kappaRate + affine.theta);
    for (const part of [affine.direction.scaledS, affine.direction.scaledZ])
      point.space.combine(part, 1, part, affine.theta, lambda);
    for (const cone of this.cones) cone.correct(lambda, affine.direction, target, weight, centring);
    this.solve(1 - sigma, centring, 1, target - product - weight * secondOrder, this.best);
    this.measure(this.best);
    let count = 0;
    while (count < MAX_CORRECTORS && this.length(this.best) < LONG_STEP && this.recentre(target)) count++;
    return this.take(this.best, tolerance);
  }

  /** The direction that removes `share` of the residuals, and changes τκ by `productChange`. */
  private solve(
    share: number,
    centring: Float64Array,
    weight: number,
    productChange: number,
    out: SearchDirection,
  ): void {
    const { newton, point } = this;
    newton.solve(share, centring, weight, out.direction);
    const gapChange =
      share * point.complementarity + productChange + weight * point.space.dot(newton.lambda, centring);
    out.theta = (gapChange + newton.alongResiduals(out.direction)) / this.thetaDivisor;
    out.share = share + out.theta;
    out.kappaRate = productChange / (point.tau * point.kappa) - 2 * out.theta;
    point.space.combine(out.direction.all, 1, out.direction.all, out.theta, this.perTheta.all);
  }

  private measure(candidate: SearchDirection): void {
    const { direction, theta, kappaRate } = candidate;
    // Just enough for a full step; a large negative θ would allow any.
    let reach = 1 / Math.max(BOLD_STEP + theta, 1 / LONGEST_REACH);
    if (kappaRate < 0) reach = Math.min(reach, -1 / kappaRate);
    for (const cone of this.cones) {
      reach = cone.maxStep(this.newton.lambda, direction.scaledS, reach);
      reach = cone.maxStep(this.newton.lambda, direction.scaledZ, reach);
    }
    candidate.reach = reach;
  }

  /** How far the whole direction can go. */
  private length({ reach, theta }: SearchDirection): number {
    return reach / (1 - reach * theta);
  }

  /** Tries for a longer step by evening out the products that would block it. */
  private recentre(target: number): boolean {
    const { best, trial, point, centring } = this;
    const length = this.length(best);
    let aim = Math.min(1, 1.5 * length + 0.2);
    if (1 + aim * best.theta < 0.1) aim = -0.9 / best.theta;
    const growth = 1 + aim * best.theta;
    const reach = aim / growth;
    const goal = (target * aim + ((1 - aim) * point.complementarity) / this.degree) / growth ** 2;
    for (const cone of this.cones) cone.recentre(this.newton.lambda, best.direction, reach, goal, centring);
    const productChange = shortfall(point.tau * point.kappa * (1 + reach * best.kappaRate), goal);
    this.solve(0, centring, growth, growth * productChange, trial);
    point.space.combine(trial.direction.all, 1, trial.direction.all, 1, best.direction.all);
    trial.share += best.share;
    trial.theta += best.theta;
    trial.kappaRate += best.kappaRate;
    this.measure(trial);
    const gain = this.length(trial) - length;
    if (gain > 0) [this.best, this.trial] = [trial, best];
    return gain > 0.1 * (aim - length);
  }

  private take(candidate: SearchDirection, tolerance: number): number {
    const { point, newton } = this;
    const floor = ERROR_SHARE * tolerance * point.tau;
    const allowance = (residual: Float64Array): number =>
      Math.max(floor, ERROR_SHARE * Math.sqrt(point.space.dot(residual, residual)));
    if (
      newton.finish(
        candidate.share,
        candidate.direction,
        allowance(point.dualResidual),
        allowance(point.primalResidual),
      )
    ) {
      this.measure(candidate);
    }
    const most = this.length(candidate);
    const length = Math.min(1, most * (CAUTIOUS_STEP + (BOLD_STEP - CAUTIOUS_STEP) * Math.min(1, most)));
    const growth = 1 + length * candidate.theta;
    if (!(length > 0 && growth > 0)) return 0;
    point.space.combine(point.x, growth, point.x, length, candidate.direction.x);
    point.space.combine(point.s, growth, point.s, length, newton.stepS);
    point.space.combine(point.z, growth, point.z, length, newton.stepZ);
    point.tau *= growth;
    point.kappa *= growth + length * candidate.kappaRate;
    return length;
  }
}
