import { sumOf } from "../../core/sum.js";
import type { OperatingPoint } from "../solution/operating-point.js";

/** A generator or a converter: where its reactive output stands in a point, and its limits. */
export interface Source {
  readonly field: "qg" | "dcQFrom" | "dcQTo";
  readonly index: number;
  readonly qMin: number;
  readonly qMax: number;
}

/** The sources at one bus, which together hold a voltage. */
export interface Regulator {
  readonly bus: number;
  /** The bus whose voltage it holds. */
  readonly target: number;
  readonly setpoint: number;
  /** Regulators with one target give reactive power in proportion to their weights. */
  readonly weight: number;
  readonly sources: readonly Source[];
  readonly qMin: number;
  readonly qMax: number;
}

/** The regulators of each target, in their order. */
export function byTarget(regulators: Iterable<Regulator>): Map<number, Regulator[]> {
  const groups = new Map<number, Regulator[]>();
  for (const regulator of regulators) {
    const group = groups.get(regulator.target) ?? [];
    group.push(regulator);
    groups.set(regulator.target, group);
  }
  return groups;
}

/** The reactive output of a group for each unit of weight. */
export function outputPerWeight(group: readonly Regulator[], point: OperatingPoint): number {
  return sumOf(group, (regulator) => reactiveOutput(regulator, point)) / sumOf(group, ({ weight }) => weight);
}

/** Adds `change` to a group's output for each unit of weight, and shares the total by weight. */
export function shareReactiveOutput(
  group: readonly Regulator[],
  point: OperatingPoint,
  change: number = 0,
): void {
  const level = outputPerWeight(group, point) + change;
  for (const regulator of group) setReactiveOutput(regulator, point, level * regulator.weight);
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
