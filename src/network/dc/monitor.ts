import type { Run } from "../../core/run.js";
import type { Grid } from "../grid.js";
import { splitOutages } from "./contingencies.js";
import { DcFlows, sumAt } from "./flows.js";
import { type FlowLimit, type FlowRules, flowWithinAngles, limitKey, outagePenalty } from "./limits.js";
import { OutageFactors } from "./outage-factors.js";

/** A flow past a limit by less than this is the rounding of an exact solve. */
export const BROKEN_MW = 1e-6;

/** A limit that is not yet watched, and how far the flows are past it. */
export interface Breach {
  readonly limit: FlowLimit;
  readonly excessMw: number;
}

/**
 * The limits on flows that a program holds, out of the millions that a network with contingencies has. It starts
 * with none. A program without some limits is a relaxation, so its bound stays valid as more are watched.
 */
export class FlowMonitor {
  /** By period, in the order in which they were added. */
  readonly watched: readonly FlowLimit[][];
  private readonly keys: readonly Set<string>[];
  private readonly factored: Map<Grid, DcFlows | undefined> = new Map();
  private readonly outageFactors: Map<Grid, OutageFactors> = new Map();

  /** `rules` are by period. Periods with one grid share its factorization, so they must share its contingencies. */
  constructor(readonly rules: readonly FlowRules[]) {
    this.watched = rules.map(() => []);
    this.keys = rules.map(() => new Set());
  }

  /** The factorization of a period's grid, if its injections determine its flows. */
  flowsOf(period: number): DcFlows | undefined {
    const { grid, contingencies } = this.rules[period];
    if (!this.factored.has(grid))
      this.factored.set(grid, contingencies ? DcFlows.required(grid, "contingencies") : DcFlows.of(grid));
    return this.factored.get(grid);
  }

  watch(limit: FlowLimit): void {
    const key = limitKey(limit);
    if (this.keys[limit.period].has(key)) return;
    this.keys[limit.period].add(key);
    this.watched[limit.period].push(limit);
  }

  /**
   * The limits that these flows pass by more than `toleranceMw`, the worst first. A negative tolerance also finds
   * those that are nearly reached. Overloads that the watched limits already pay for do not count. Nothing if the
   * run ends before every outage is screened.
   */
  async breaches(
    period: number,
    flowsMw: Float64Array,
    run: Run,
    toleranceMw: number = BROKEN_MW,
  ): Promise<Breach[] | undefined> {
    const paidMw = new Float64Array(flowsMw.length);
    for (const limit of this.watched[period]) {
      if (limit.sharesOverload) paidMw[limit.place] = Math.max(paidMw[limit.place], excessOf(limit, flowsMw));
    }
    const afterOutages = await this.outageBreaches(period, flowsMw, paidMw, toleranceMw, run);
    return afterOutages?.concat(this.intactBreaches(period, flowsMw, paidMw, toleranceMw)).sort(worstFirst);
  }

  /** For a program that is unbounded: watches every limit of the intact network. Returns whether any was new. */
  watchAllIntact(period: number): boolean {
    const none = new Float64Array(this.rules[period].ratingsMw.length);
    const limits = this.intactBreaches(period, none, none, -Infinity);
    for (const { limit } of limits) this.watch(limit);
    return limits.length > 0;
  }

  /**
   * Of breaches that come worst first, those worth a row now. Mending a branch's worst mostly mends its others, so
   * a branch gets only one more limit than it has already.
   */
  worthWatching(period: number, breaches: readonly Breach[]): FlowLimit[] {
    const placeOf = ({ kind, place }: FlowLimit): number => (kind === "interface" ? -1 - place : place);
    const allowed = new Map<number, number>();
    for (const limit of this.watched[period])
      allowed.set(placeOf(limit), (allowed.get(placeOf(limit)) ?? 1) + 1);
    return breaches.flatMap(({ limit }) => {
      const left = allowed.get(placeOf(limit)) ?? 1;
      allowed.set(placeOf(limit), left - 1);
      return left > 0 ? [limit] : [];
    });
  }

  private intactBreaches(
    period: number,
    flowsMw: Float64Array,
    paidMw: Float64Array,
    toleranceMw: number,
  ): Breach[] {
    const { grid, ratingsMw, penalties, interfaces, contingencies } = this.rules[period];
    const found: Breach[] = [];
    const test = (
      kind: FlowLimit["kind"],
      place: number,
      flowMw: number,
      side: 1 | -1,
      boundMw: number,
      penalty: number,
    ): void => {
      const sharesOverload = kind === "branch" && contingencies?.charge === "worst" && penalty < Infinity;
      const excessMw = side * (flowMw - boundMw) - (sharesOverload ? paidMw[place] : 0);
      if (!(excessMw > toleranceMw)) return;
      const { branches, weights } =
        kind === "interface" ? interfaces[place] : { branches: [place], weights: [1] };
      const limit = { kind, period, place, side, boundMw, penalty, sharesOverload, branches, weights };
      if (!this.keys[period].has(limitKey(limit))) found.push({ limit, excessMw });
    };
    grid.branches.forEach((branch, k) => {
      const [flowMw, ratingMw, penalty] = [flowsMw[k], ratingsMw[k], penalties[k]];
      test("branch", k, flowMw, 1, ratingMw, penalty);
      test("branch", k, flowMw, -1, -ratingMw, penalty);
      const [least, most] = flowWithinAngles(branch);
      // An angle limit beyond a hard rating can never bind.
      const reachMw = penalty === Infinity ? ratingMw : Infinity;
      if (grid.baseMva * most < reachMw) test("angle", k, flowMw, 1, grid.baseMva * most, Infinity);
      if (grid.baseMva * least > -reachMw) test("angle", k, flowMw, -1, grid.baseMva * least, Infinity);
    });
    interfaces.forEach((rule, place) => {
      test("interface", place, sumAt(rule, flowsMw), 1, rule.maxMw, rule.penalty);
      test("interface", place, sumAt(rule, flowsMw), -1, rule.minMw, rule.penalty);
    });
    return found;
  }

  private async outageBreaches(
    period: number,
    flowsMw: Float64Array,
    paidMw: Float64Array,
    toleranceMw: number,
    run: Run,
  ): Promise<Breach[] | undefined> {
    const rules = this.rules[period];
    const { emergencyMw, ratingsMw, penalties, contingencies } = rules;
    const factors = this.outageFactorsOf(period);
    if (!factors) return [];
    const found = new Map<string, Breach>();
    const thresholds = emergencyMw.map((limitMw, k) => limitMw + paidMw[k] + toleranceMw);
    const note = (place: number, position: number, factor: number, flowMw: number): void => {
      const penalty = outagePenalty(rules, place);
      const sharesOverload = contingencies?.charge === "worst" && penalty < Infinity;
      // An outage that leaves a flow as it is asks nothing that the normal rating does not.
      const isCovered = penalties[place] === Infinity || sharesOverload;
      if (factor === 0 && isCovered && ratingsMw[place] <= emergencyMw[place]) return;
      const outage = factors.outages[position];
      const side = flowMw < 0 ? -1 : 1;
      const boundMw = side * emergencyMw[place];
      const sum = { branches: [place, outage], weights: [1, factor] };
      const limit: FlowLimit = {
        kind: "contingency",
        period,
        place,
        outage,
        side,
        boundMw,
        penalty,
        sharesOverload,
        ...sum,
      };
      const key = limitKey(limit);
      if (this.keys[period].has(key) || found.has(key)) return;
      found.set(key, { limit, excessMw: side * (flowMw - boundMw) - paidMw[place] });
    };
    return (await factors.screen(flowsMw, thresholds, note, run)) ? [...found.values()] : undefined;
  }

  private outageFactorsOf(period: number): OutageFactors | undefined {
    const { grid, contingencies, emergencyMw } = this.rules[period];
    const flows = contingencies && emergencyMw.some(Number.isFinite) && this.flowsOf(period);
    if (!flows) return undefined;
    const factors =
      this.outageFactors.get(grid) ?? new OutageFactors(flows, splitOutages(grid, contingencies).kept);
    this.outageFactors.set(grid, factors);
    return factors;
  }
}

/** Outages in series are equally bad. The file's order decides between them, not rounding. */
function worstFirst(a: Breach, b: Breach): number {
  const steps = Math.round(b.excessMw / BROKEN_MW) - Math.round(a.excessMw / BROKEN_MW);
  return steps || (a.limit.outage ?? -1) - (b.limit.outage ?? -1) || a.limit.place - b.limit.place;
}

/** How far flows are past a limit. It is negative where they keep it. */
export function excessOf(limit: FlowLimit, flowsMw: ArrayLike<number>): number {
  return limit.side * (sumAt(limit, flowsMw) - limit.boundMw);
}
