import type { Branch } from "../../network/network.js";
import type { Flow } from "../model/schedule.js";
import type { Findings } from "../model/findings.js";

/** A branch in one period. Voltages are per unit, and `angleDeg` is the from bus's angle less the to bus's. */
export interface BranchState {
  readonly branch: Branch;
  readonly baseMva: number;
  readonly flow: Flow;
  readonly fromVm: number;
  readonly toVm: number;
  readonly angleDeg: number;
}

export interface Power {
  mw: number;
  mvar: number;
}

/** Names a limit of the branch, for a finding. */
type Describe = (limit: string) => () => string;

const radians = (degrees: number): number => (degrees * Math.PI) / 180;

export function checkRating({ branch, flow }: BranchState, findings: Findings, the: Describe): void {
  findings.atMost(Math.hypot(flow.fromMw, flow.fromMvar), branch.ratingMva, the("the rating of"));
  findings.atMost(Math.hypot(flow.toMw, flow.toMvar), branch.ratingMva, the("the rating of"));
}

export function checkDcFlow(state: BranchState, hasLosses: boolean, findings: Findings, the: Describe): void {
  const { branch, baseMva, flow, angleDeg } = state;
  const middleMw = (flow.fromMw - flow.toMw) / 2;
  const lossMw = hasLosses ? (branch.resistance * middleMw ** 2) / baseMva : 0;
  findings.equal(flow.fromMw + flow.toMw, lossMw, the("the flow on"));
  findings.equal(
    branch.reactance * branch.tap * middleMw,
    baseMva * radians(angleDeg - branch.shiftDeg),
    the("the flow on"),
  );
  checkAngle(state, radians(angleDeg), findings, the);
}

/**
 * With S and S′ the powers that enter the series impedance z at its ends, and u and w the squared voltages there,
 * both ends must give one voltage product W = u − conj(z)·S = conj(w − conj(z)·S′), with |W|² ≤ u·w.
 */
export function checkRelaxedFlow(state: BranchState, findings: Findings, the: Describe): void {
  const { branch, baseMva, flow } = state;
  const { resistance: r, reactance: x } = branch;
  const [u, w] = [(state.fromVm / branch.tap) ** 2, state.toVm ** 2];
  const productAt = (squared: number, mw: number, mvar: number): { re: number; im: number } => {
    const [p, q] = [mw / baseMva, mvar / baseMva + (branch.charging * squared) / 2];
    return { re: squared - r * p - x * q, im: x * p - r * q };
  };
  const near = productAt(u, flow.fromMw, flow.fromMvar);
  const far = productAt(w, flow.toMw, flow.toMvar);
  findings.equal(baseMva * Math.hypot(near.re - far.re, near.im + far.im), 0, the("the flow on"));
  findings.atMost(baseMva * Math.hypot(near.re, near.im), baseMva * Math.sqrt(u * w), the("the flow on"));
  // Wider limits cannot be stated in the relaxation.
  if (Math.max(-branch.angleMinDeg, branch.angleMaxDeg) >= 90) return;
  checkAngle(state, Math.atan2(near.im, near.re) + radians(branch.shiftDeg), findings, the);
}

function checkAngle(
  { branch, baseMva }: BranchState,
  angle: number,
  findings: Findings,
  the: Describe,
): void {
  const [least, most] = [radians(branch.angleMinDeg), radians(branch.angleMaxDeg)];
  findings.within(baseMva * angle, baseMva * least, baseMva * most, the("the angle limit of"));
}

/** The power that enters each end by the AC equations, at the voltages alone. */
export function acFlow({ branch, baseMva, fromVm, toVm, angleDeg }: BranchState): [from: Power, to: Power] {
  const { resistance: r, reactance: x, charging } = branch;
  const entering = (own: number, other: number, angle: number): Power => {
    const [re, im] = [own * (own - other * Math.cos(angle)), -own * other * Math.sin(angle)];
    return {
      mw: (baseMva * (r * re - x * im)) / (r * r + x * x),
      mvar: baseMva * ((x * re + r * im) / (r * r + x * x) - (charging * own * own) / 2),
    };
  };
  const [behindTap, angle] = [fromVm / branch.tap, radians(angleDeg - branch.shiftDeg)];
  return [entering(behindTap, toVm, angle), entering(toVm, behindTap, -angle)];
}
