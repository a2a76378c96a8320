// Which limits are worth tightening. The caps at a terminal let a point invent a current in proportion to
// (x − lower)·(upper − x) of each of its P, Q and |V|. That is the slack of x, by which it shares the terminal's blame.
import { sumOf } from "../../../core/sum.js";
import type { Grid } from "../../../network/grid.js";
import { type BusPair, impedanceMagnitude } from "../../../network/pairs.js";
import type { Terminal } from "../../../verifier/certificate.js";
import { type BusPowers, netInjections } from "../../solution/operating-point.js";
import { PASSIVE_WEIGHT } from "../certificate/multipliers.js";
import type { Relaxed } from "../jobs/relax.js";
import type { Target } from "../jobs/split.js";
import { keyOf, type Quantity, type Ranges, WIDEST_RANGE } from "../jobs/tightened.js";
import type { Blame } from "./blame.js";

/** A limit cannot move past the relaxed point, so one within this share of its range from it is left alone. */
const LEAST_ROOM = 0.03;
/**
 * Tighter limits on a flow do nothing until their slack is down to the current that is invented. So its blame counts
 * by the share of the slack that is used, to this power while the flow has the limits of the case, which may be far off.
 */
const UNTRIED_POWER = 0.3;
/** The slack of |V|² is this many times that of |V|, at voltages near 1. */
const SQUARE_SLACK = 4;

export interface Candidate {
  readonly target: Target;
  readonly blame: number;
}

/** A quantity at the relaxed point. */
interface Reading {
  readonly quantity: Quantity;
  readonly value: number;
  readonly slack: number;
}

type Share = readonly [reading: Reading, blame: number];
type Point = NonNullable<Relaxed["point"]>;

export function findCandidates(
  grid: Grid,
  pairs: readonly BusPair[],
  { point, errors, draft }: Relaxed,
  blame: Blame,
  ranges: Ranges,
): Candidate[] {
  if (!point || !errors) return [];
  const readings = new Readings(grid, point, ranges);
  const ofPairs = pairs.flatMap((pair, k) => readings.sharesOfPair(pair, blame.pairs[k], errors[k].invented));
  const ofBuses = (draft?.multipliers.boxes ?? []).flatMap(([terminal, id, , , , weight]) =>
    terminal === "bus" && weight < PASSIVE_WEIGHT ? readings.sharesOfBus(id, weight) : [],
  );
  const totals = new Map<string, Share>();
  for (const [reading, share] of [...ofPairs, ...ofBuses]) {
    const key = keyOf(reading.quantity);
    totals.set(key, [reading, (share || 0) + (totals.get(key)?.[1] ?? 0)]);
  }
  return [...totals.values()].flatMap(([{ quantity, value }, total]) => {
    const [lower, upper] = ranges.of(quantity);
    const room = LEAST_ROOM * Math.min(upper - lower, 1);
    return (["below", "above"] as const)
      .filter((side) => (side === "below" ? value - lower : upper - value) > room)
      .map((side) => ({ target: { ...quantity, side }, blame: total }));
  });
}

class Readings {
  private readonly grid: Grid;
  private readonly point: Point;
  private readonly injections: BusPowers;
  private readonly ranges: Ranges;

  constructor(grid: Grid, point: Point, ranges: Ranges) {
    this.grid = grid;
    this.point = point;
    this.injections = netInjections(grid, point);
    this.ranges = ranges;
  }

  /** A flow that is at its rating has no slack, whatever its box: there only the voltages are to blame. */
  sharesOfPair({ from, to, branches: [first] }: BusPair, blame: number, inventedLoss: number): Share[] {
    const branch = this.grid.branches[first];
    const flows = this.powers("from", branch.row + 1, this.point.pFrom[first], this.point.qFrom[first]);
    const square = sumOf(flows, ({ value }) => value ** 2);
    const byBox = sumOf(flows, ({ slack }) => slack);
    const byFlow = Math.min(byBox, Math.max(0, branch.rating ** 2 - square));
    const voltages = [from, to].map((bus) => this.voltageShare(bus, (square + byFlow) / 2));
    const total = byFlow + sumOf(voltages, ([, slack]) => slack);
    const used = Math.min(1, inventedLoss / impedanceMagnitude(branch) / total);
    const ofFlows = flows.map((flow): Share => {
      const power = this.ranges.isTightened(flow.quantity) ? 1 : UNTRIED_POWER;
      return [flow, (used ** power * byFlow * flow.slack) / byBox];
    });
    return [...ofFlows, ...voltages].map(([reading, slack]) => [reading, (blame * slack) / total]);
  }

  /** `weight` is the dual of the bus's cap, per unit of squared current. */
  sharesOfBus(id: number, weight: number): Share[] {
    const bus = this.grid.busIndex.get(id) as number;
    const powers = this.powers("bus", id, this.injections.p[bus], this.injections.q[bus]);
    const square = sumOf(powers, ({ value, slack }) => value ** 2 + slack);
    return [
      ...powers.map((power): Share => [power, weight * power.slack]),
      this.voltageShare(bus, weight * square),
    ];
  }

  private voltageShare(bus: number, squaredPower: number): Share {
    const quantity = { quantity: "vm", terminal: "bus", place: this.grid.buses[bus].id } as const;
    const voltage = this.read(quantity, this.point.vm[bus]);
    return [voltage, squaredPower * SQUARE_SLACK * voltage.slack];
  }

  private powers(terminal: Terminal, place: number, p: number, q: number): Reading[] {
    return [
      this.read({ quantity: "p", terminal, place }, p),
      this.read({ quantity: "q", terminal, place }, q),
    ];
  }

  private read(quantity: Quantity, value: number): Reading {
    const [lower, upper] = this.ranges.of(quantity);
    const slack = Math.max(0, Math.min(value - lower, WIDEST_RANGE) * Math.min(upper - value, WIDEST_RANGE));
    return { quantity, value, slack };
  }
}
