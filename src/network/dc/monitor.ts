import type { Run } from "../../core/run.js";
import type { Grid } from "../grid.js";
import { splitOutages } from "./contingencies.js";
import { DcFlows, sumAt } from "./flows.js";
import { type FlowLimit, type FlowRules, flowWithinAngles, limitKey, outagePenalty } from "./limits.js";
import { OutageFactors, type Overload } from "./outage-factors.js";

/** A flow past a limit by less than this is the rounding of an exact solve. */
export const BROKEN_MW = 1e-6;

/** A limit with this share of itself to spare is far from binding. */
const SLACK_SHARE = 0.1;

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
  /** The limits that were released. Each is released only once, so that a solve cannot go round in circles. */
  private readonly released: Set<string> = new Set();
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
   * run ends before every outage is screened. Of a branch's outages, only the `mostFor` worst are looked at.
   */
  async breaches(
    period: number,
    flowsMw: Float64Array,
    run: Run,
    toleranceMw: number = BROKEN_MW,
    mostFor: (branch: number) => number = () => Infinity,
  ): Promise<Breach[] | undefined> {
    const paidMw = new Float64Array(flowsMw.length);
    for (const limit of this.watched[period]) {
      if (limit.sharesOverload) paidMw[limit.place] = Math.max(paidMw[limit.place], excessOf(limit, flowsMw));
    }
    const afterOutages = await this.outageBreaches(period, flowsMw, paidMw, toleranceMw, mostFor, run);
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
   * The broken limits that are worth a row now, the worst first. Mending a branch's worst mostly mends its others, so
   * a branch gets only one more limit than it has already.
   */
  async worstBroken(
    period: number,
    flowsMw: Float64Array,
    run: Run,
    toleranceMw: number = BROKEN_MW,
  ): Promise<FlowLimit[] | undefined> {
    const placeOf = ({ kind, place }: FlowLimit): number => (kind === "interface" ? -1 - place : place);
    const allowed = new Map<number, number>();
    for (const limit of this.watched[period])
      allowed.set(placeOf(limit), (allowed.get(placeOf(limit)) ?? 1) + 1);
    // Its worst outages may be the watched ones.
    const breaches = await this.breaches(
      period,
      flowsMw,
      run,
      toleranceMw,
      (branch) => 2 * (allowed.get(branch) ?? 1),
    );
    return breaches?.flatMap(({ limit }) => {
      const left = allowed.get(placeOf(limit)) ?? 1;
      allowed.set(placeOf(limit), left - 1);
      return left > 0 ? [limit] : [];
    });
  }

  /** Stops watching the limits that these flows are far from. Programs are then smaller, and still relaxations. */
  releaseSlack(period: number, flowsMw: Float64Array): void {
    const watched = this.watched[period];
    for (const limit of watched.splice(0)) {
      const key = limitKey(limit);
      if (
        excessOf(limit, flowsMw) >= -SLACK_SHARE * Math.abs(limit.boundMw) - BROKEN_MW ||
        this.released.has(key)
      )
        watched.push(limit);
      else {
        this.keys[period].delete(key);
        this.released.add(key);
      }
    }
  }

  /** For a new market on the same network: each limit may be released once more. */
  allowReleases(): void {
    this.released.clear();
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
    mostFor: (branch: number) => number,
    run: Run,
  ): Promise<Breach[] | undefined> {
    const rules = this.rules[period];
    const { emergencyMw, ratingsMw, penalties, contingencies } = rules;
    const factors = this.outageFactorsOf(period);
    if (!factors) return [];
    const thresholds = emergencyMw.map((limitMw, k) => limitMw + paidMw[k] + toleranceMw);
    const found: Breach[] = [];
    const note = (place: number, overloads: readonly Overload[]): void => {
      const penalty = outagePenalty(rules, place);
      const sharesOverload = contingencies?.charge === "worst" && penalty < Infinity;
      // The outages that leave a flow as it is are one limit unless each is charged, and none if the rating covers it.
      const isCovered =
        (penalties[place] === Infinity || sharesOverload) && ratingsMw[place] <= emergencyMw[place];
      let idleLeft = isCovered ? 0 : penalty === Infinity || sharesOverload ? 1 : Infinity;
      const distinct = overloads.filter(({ factor }) => factor !== 0 || idleLeft-- > 0);
      for (const { outage, factor, flow } of worstOf(distinct, mostFor(place))) {
        const side = flow < 0 ? -1 : 1;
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
        if (!this.keys[period].has(limitKey(limit)))
          found.push({ limit, excessMw: side * (flow - boundMw) - paidMw[place] });
      }
    };
    return (await factors.screen(flowsMw, thresholds, note, run)) ? found : undefined;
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

/** So many of the largest flows. A branch that is overloaded as it is has thousands, which are not worth sorting. */
function worstOf(overloads: readonly Overload[], count: number): readonly Overload[] {
  if (overloads.length <= count) return overloads;
  const worst: Overload[] = [];
  for (const overload of overloads) {
    let at = worst.length;
    while (at > 0 && Math.abs(worst[at - 1].flow) < Math.abs(overload.flow)) at--;
    if (at < count) worst.splice(at, 0, overload);
    if (worst.length > count) worst.pop();
  }
  return worst;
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
