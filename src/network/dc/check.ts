import type { Run } from "../../core/run.js";
import type { Grid } from "../grid.js";
import { lineName } from "../names.js";
import { splitOutages } from "./contingencies.js";
import { DcFlows } from "./flows.js";
import type { FlowRules } from "./limits.js";

/** What flows do to the limits of a network, recomputed without the outage factors of the solve. */
export interface LimitCheck {
  /** By period, the penalties of all overloads, in $/h. */
  readonly penaltyCosts: number[];
  /** The largest breach of a hard limit. It is infinite where the flows after an outage cannot be confirmed. */
  readonly worst: { excessMw: number; period: number; description: string };
}

/** Kirchhoff's laws must hold to this, for each MW that an outage diverts. Sound solves stay below 1e-9. */
const KIRCHHOFF_TOLERANCE = 1e-6;

/** A session checks one grid again and again, so from the second time on, confirmed detours are kept: 200 MB of them. */
const MAX_KEPT_SHARES = 25_000_000;
const detoursByGrid: WeakMap<Grid, Detours> = new WeakMap();

/**
 * Checks the flows of each period against every rating and interface, and again after every outage. Nothing if the
 * run ends before.
 */
export async function checkFlowLimits(
  rules: readonly FlowRules[],
  flowsMw: readonly Float64Array[],
  run: Run,
): Promise<LimitCheck | undefined> {
  const tally = new Tally(rules);
  rules.forEach(({ grid, ratingsMw, penalties, interfaces }, t) => {
    flowsMw[t].forEach((flowMw, k) => {
      const excessMw = Math.abs(flowMw) - ratingsMw[k];
      if (!(excessMw <= 0))
        tally.overload(t, k, excessMw, penalties[k], () => `the rating of ${nameOf(grid, k)}`);
    });
    for (const { name, branches, weights, minMw, maxMw, penalty } of interfaces) {
      const flowMw = branches.reduce((sum, k, at) => sum + weights[at] * flowsMw[t][k], 0);
      tally.charge(t, Math.max(0, flowMw - maxMw, minMw - flowMw), penalty, () => `the interface ${name}`);
    }
  });
  for (const grid of new Set(rules.map((period) => period.grid))) {
    const periods = [...rules.keys()].filter((t) => rules[t].grid === grid);
    if (!(await checkOutages(rules, flowsMw, periods, tally, run))) return undefined;
  }
  return tally;
}

/** `periods` share a grid. Returns whether the check came to its end. */
async function checkOutages(
  rules: readonly FlowRules[],
  flowsMw: readonly Float64Array[],
  periods: readonly number[],
  tally: Tally,
  run: Run,
): Promise<boolean> {
  const { grid, contingencies } = rules[periods[0]];
  if (!contingencies) return true;
  const roomMw = new Float64Array(grid.branches.length).fill(Infinity);
  for (const t of periods)
    flowsMw[t].forEach((mw, k) => (roomMw[k] = Math.min(roomMw[k], rules[t].emergencyMw[k] - Math.abs(mw))));
  if (roomMw.every((mw) => mw === Infinity)) return true;
  const known = detoursByGrid.get(grid);
  const detours = known ?? new Detours(grid);
  detoursByGrid.set(grid, detours);
  for (const lost of splitOutages(grid, contingencies).kept) {
    if (await run.shouldStop()) return false;
    const shares = detours.around(lost, known !== undefined);
    if (!shares) {
      tally.charge(
        periods[0],
        Infinity,
        Infinity,
        () => `Kirchhoff's laws after the loss of ${nameOf(grid, lost)}`,
      );
      break;
    }
    const mostLostMw = periods.reduce((most, t) => Math.max(most, Math.abs(flowsMw[t][lost])), 0);
    for (let k = 0; k < shares.length; k++) {
      if (Math.abs(shares[k]) * mostLostMw <= roomMw[k] || k === lost) continue;
      const describe = (): string =>
        `the emergency rating of ${nameOf(grid, k)} after the loss of ${nameOf(grid, lost)}`;
      for (const t of periods) {
        const { emergencyMw, penalties } = rules[t];
        const excessMw = Math.abs(flowsMw[t][k] + shares[k] * flowsMw[t][lost]) - emergencyMw[k];
        const hasOwnPenalty = contingencies.charge === "worst" && penalties[k] < Infinity;
        if (excessMw > 0)
          tally.overload(t, k, excessMw, hasOwnPenalty ? penalties[k] : contingencies.penalty, describe);
      }
    }
  }
  return true;
}

function nameOf({ network, branches }: Grid, branch: number): string {
  return lineName(network, "branches", branches[branch].row);
}

/**
 * How a MW gets from one end of a lost branch to the other. A solve proposes the flows, and they are believed only
 * if they obey both of Kirchhoff's laws in the network without that branch.
 */
class Detours {
  private readonly solver: DcFlows;
  private readonly from: Int32Array;
  private readonly to: Int32Array;
  private readonly reactances: Float64Array;
  private readonly surplus: Float64Array;
  private readonly kept: Map<number, Float64Array> = new Map();

  constructor(grid: Grid) {
    this.surplus = new Float64Array(grid.buses.length);
    this.solver = DcFlows.required(grid, "contingencies");
    this.from = Int32Array.from(grid.branches, ({ from }) => from);
    this.to = Int32Array.from(grid.branches, ({ to }) => to);
    this.reactances = Float64Array.from(grid.branches, ({ reactance, tap }) => reactance * tap);
  }

  /** By branch, its share of that MW. */
  around(lost: number, keeps: boolean): Float64Array | undefined {
    const shares = this.kept.get(lost) ?? this.confirmed(lost);
    if (shares && keeps && !this.kept.has(lost) && this.kept.size * shares.length < MAX_KEPT_SHARES)
      this.kept.set(lost, shares.slice());
    return shares;
  }

  private confirmed(lost: number): Float64Array | undefined {
    const { from, to, reactances } = this;
    const { angles, flows } = this.solver.circulation(lost);
    const scale = -1 / flows[lost];
    const surplus = this.surplus.fill(0);
    surplus[from[lost]] = 1;
    surplus[to[lost]] = -1;
    let miss = 0;
    for (let k = 0; k < flows.length; k++) {
      if (k === lost) continue;
      const share = (flows[k] *= scale);
      surplus[from[k]] -= share;
      surplus[to[k]] += share;
      miss += Math.abs(reactances[k] * share - scale * (angles[from[k]] - angles[to[k]]));
    }
    for (let bus = 0; bus < surplus.length; bus++) miss += Math.abs(surplus[bus]);
    return miss <= KIRCHHOFF_TOLERANCE ? flows : undefined;
  }
}

class Tally implements LimitCheck {
  readonly penaltyCosts: number[];
  worst: LimitCheck["worst"] = { excessMw: 0, period: 0, description: "" };
  /** By period and branch, the overload that has been charged, where only the worst one is. */
  private readonly chargedMw: Map<number, number>[];

  constructor(private readonly rules: readonly FlowRules[]) {
    this.penaltyCosts = rules.map(() => 0);
    this.chargedMw = rules.map(() => new Map());
  }

  overload(period: number, branch: number, excessMw: number, penalty: number, describe: () => string): void {
    if (penalty === Infinity || this.rules[period].contingencies?.charge !== "worst")
      return this.charge(period, excessMw, penalty, describe);
    const chargedMw = this.chargedMw[period].get(branch) ?? 0;
    this.chargedMw[period].set(branch, Math.max(chargedMw, excessMw));
    this.charge(period, Math.max(0, excessMw - chargedMw), penalty, describe);
  }

  charge(period: number, excessMw: number, penalty: number, describe: () => string): void {
    const size = Number.isNaN(excessMw) ? Infinity : excessMw;
    if (penalty < Infinity) this.penaltyCosts[period] += penalty * excessMw;
    else if (size > this.worst.excessMw) this.worst = { excessMw: size, period, description: describe() };
  }
}
