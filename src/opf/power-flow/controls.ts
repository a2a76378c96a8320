import { sumOf } from "../../core/sum.js";
import { RADIANS_PER_DEGREE, type Grid } from "../../network/grid.js";
import type { OperatingPoint } from "../solution/operating-point.js";

/** A generator or a converter: where its reactive output stands in a point, and its limits. */
interface Source {
  readonly field: "qg" | "dcQFrom" | "dcQTo";
  readonly index: number;
  readonly qMin: number;
  readonly qMax: number;
}

/** The sources that hold one bus at a voltage. */
export interface Regulator {
  readonly setpoint: number;
  readonly sources: readonly Source[];
  readonly qMin: number;
  readonly qMax: number;
}

/** What the file holds fixed in a power flow. */
export interface Controls {
  /** From each bus that holds its angle to the generator that balances real power there. */
  readonly slacks: ReadonlyMap<number, number>;
  /** By bus. */
  readonly regulators: ReadonlyMap<number, Regulator>;
  readonly warnings: readonly string[];
}

/**
 * As in MATPOWER, generators regulate at PV and reference buses, the last one's set point counts, and every
 * reference bus with a generator is a slack. A converter regulates where no generator does.
 */
export function findControls(grid: Grid): Controls {
  const { network, buses, generators, dcLines } = grid;
  const { slacks, warnings } = findSlacks(grid);
  const found = new Map<number, { setpoint: number; sources: Source[] }>();
  const add = (bus: number, setpoint: number, source: Source): void => {
    const sources = found.get(bus)?.sources ?? [];
    sources.push(source);
    found.set(bus, { setpoint: setpoint > 0 ? setpoint : 1, sources });
  };
  generators.forEach(({ row, bus, qMin, qMax }, index) => {
    if (network.buses[buses[bus].row].type === "pq" && !slacks.has(bus)) return;
    add(bus, network.generators[row].vmSetpoint, { field: "qg", index, qMin, qMax });
  });
  const byGenerators = new Set(found.keys());
  dcLines.forEach(({ row, from, to, qFromMin, qFromMax, qToMin, qToMax }, index) => {
    const { fromEnd, toEnd } = network.dcLines[row];
    if (!byGenerators.has(from) && qFromMin < qFromMax)
      add(from, fromEnd.vmSetpoint, { field: "dcQFrom", index, qMin: qFromMin, qMax: qFromMax });
    if (!byGenerators.has(to) && qToMin < qToMax)
      add(to, toEnd.vmSetpoint, { field: "dcQTo", index, qMin: qToMin, qMax: qToMax });
  });
  const regulators = new Map<number, Regulator>();
  for (const [bus, { setpoint, sources }] of found) {
    regulators.set(bus, {
      setpoint,
      sources,
      qMin: sumOf(sources, ({ qMin }) => qMin),
      qMax: sumOf(sources, ({ qMax }) => qMax),
    });
  }
  return { slacks, regulators, warnings };
}

/** An island without a reference that has a generator uses its first PV bus that has one, or else any. */
function findSlacks({ network, buses, generators, islandOf }: Grid): {
  slacks: Map<number, number>;
  warnings: string[];
} {
  const slacks = new Map<number, number>();
  const warnings: string[] = [];
  const served = new Set<number>();
  const byBus = [...generators.keys()].sort((a, b) => generators[a].bus - generators[b].bus);
  for (const type of ["reference", "pv", "pq"]) {
    for (const k of byBus) {
      const { bus } = generators[k];
      if (network.buses[buses[bus].row].type !== type || slacks.has(bus)) continue;
      if (type !== "reference" && served.has(islandOf[bus])) continue;
      if (type !== "reference")
        warnings.push(
          `Bus ${buses[bus].id} balances its island, which has no reference bus with a generator.`,
        );
      slacks.set(bus, k);
      served.add(islandOf[bus]);
    }
  }
  return { slacks, warnings };
}

/** The voltages and outputs that the file holds, with regulated buses at their set points. */
export function filePoint(grid: Grid, { regulators }: Controls): OperatingPoint {
  const { network, baseMva } = grid;
  const buses = grid.buses.map(({ row }) => network.buses[row]);
  const generators = grid.generators.map(({ row }) => network.generators[row]);
  const dcLines = grid.dcLines.map(({ row }) => network.dcLines[row]);
  const perUnit = (values: number[]): Float64Array =>
    new Float64Array(values).map((value) => value / baseMva);
  return {
    vm: new Float64Array(buses.map(({ vm }, bus) => regulators.get(bus)?.setpoint ?? (vm > 0 ? vm : 1))),
    va: new Float64Array(buses.map(({ vaDeg }) => vaDeg * RADIANS_PER_DEGREE)),
    pg: perUnit(generators.map(({ pMw }) => pMw)),
    qg: perUnit(generators.map(({ qMvar }) => qMvar)),
    dcP: perUnit(dcLines.map(({ pMw }) => pMw)),
    dcQFrom: perUnit(dcLines.map(({ fromEnd }) => fromEnd.qMvar)),
    dcQTo: perUnit(dcLines.map(({ toEnd }) => toEnd.qMvar)),
  };
}

export function reactiveOutput({ sources }: Regulator, point: OperatingPoint): number {
  return sumOf(sources, ({ field, index }) => point[field][index]);
}

/** Puts every source at the same share of its range. An open range counts as one that holds the whole total. */
export function setReactiveOutput({ sources }: Regulator, point: OperatingPoint, total: number): void {
  const size = (limit: number): number => (Number.isFinite(limit) ? Math.abs(limit) : 0);
  const reach = Math.abs(total) + sumOf(sources, ({ qMin, qMax }) => size(qMin) + size(qMax));
  const lows = sources.map(({ qMin }) => Math.max(qMin, -reach));
  const ranges = sources.map(({ qMax }, k) => Math.max(0, Math.min(qMax, reach) - lows[k]));
  const rest = total - sumOf(lows, (low) => low);
  const whole = sumOf(ranges, (range) => range);
  sources.forEach(({ field, index }, k) => {
    point[field][index] =
      sources.length === 1 ? total : lows[k] + rest * (whole > 0 ? ranges[k] / whole : 1 / sources.length);
  });
}
