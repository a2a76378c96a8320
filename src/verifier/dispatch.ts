// The upper bound. A dispatch in decimals meets the equations only to a tolerance, so floating point is enough.
import type { Branch, CostCurve } from "../network/network.js";
import { type CertifiedDispatch, Unproven } from "./certificate.js";
import type { Circuit } from "./circuit.js";

/** In per unit or radians: that of `opf`, with a thousandth more for the rounding of a file's units. */
export const DISPATCH_TOLERANCE: number = 1.001e-6;

const RADIANS_PER_DEGREE = Math.PI / 180;

export interface DispatchCheck {
  /** In $/h. */
  readonly cost: number;
  /** The largest, of any equation or limit. */
  readonly violation: number;
}

export function checkDispatch(circuit: Circuit, dispatch: CertifiedDispatch): DispatchCheck {
  const { baseMva } = circuit;
  const voltageOf = lookUp("bus", circuit.nodes, dispatch.buses);
  const outputOf = lookUp("generator", circuit.generators, dispatch.generators);
  const transferOf = lookUp("DC line", circuit.dcLines, dispatch.dcLines);
  let [cost, violation] = [0, 0];
  const limit = (value: number, lower: number, upper: number, perUnit: number = baseMva): void => {
    violation = Math.max(violation, (lower - value) / perUnit, (value - upper) / perUnit);
  };
  const surplus = new Map<number, readonly [number, number]>();
  const feed = (bus: number, mw: number, mvar: number): void => {
    const [p, q] = surplus.get(bus) ?? [0, 0];
    surplus.set(bus, [p + mw, q + mvar]);
  };

  for (const [id, { bus }] of circuit.nodes) {
    const [vm] = voltageOf(id);
    limit(vm, Math.max(0, bus.vmMin), bus.vmMax, 1);
    feed(id, -bus.loadMw - bus.shuntMw * vm * vm, -bus.loadMvar + bus.shuntMvar * vm * vm);
  }
  for (const [row, generator] of circuit.generators) {
    const { pMinMw, pMaxMw, qMinMvar, qMaxMvar } = generator;
    const [p, q] = outputOf(row);
    limit(p, pMinMw, pMaxMw);
    limit(q, qMinMvar, qMaxMvar);
    if (circuit.isTied(generator)) limit(q - (p * (qMinMvar + qMaxMvar)) / pMinMw, 0, 0);
    feed(generator.bus, p, q);
    cost += costAt(generator.cost, p) + costAt(generator.reactiveCost, q);
  }
  for (const [row, line] of circuit.dcLines) {
    const [p, qFrom, qTo] = transferOf(row);
    limit(p, line.pMinMw, line.pMaxMw);
    limit(qFrom, line.fromEnd.qMinMvar, line.fromEnd.qMaxMvar);
    limit(qTo, line.toEnd.qMinMvar, line.toEnd.qMaxMvar);
    feed(line.from, -p, qFrom);
    feed(line.to, p * (1 - line.lossFraction) - line.lossMw, qTo);
    cost += costAt(line.cost, p);
  }
  for (const branch of circuit.branches.values()) {
    const [[vmFrom, vaFrom], [vmTo, vaTo]] = [voltageOf(branch.from), voltageOf(branch.to)];
    limit(vaFrom - vaTo, branch.angleMinDeg, branch.angleMaxDeg, 1 / RADIANS_PER_DEGREE);
    const angle = (vaFrom - vaTo - branch.shiftDeg) * RADIANS_PER_DEGREE;
    const send = (bus: number, near: number, far: number, lead: number): void => {
      const [p, q] = sentPower(branch, near, far, lead).map((power) => power * baseMva);
      limit(Math.hypot(p, q), 0, branch.ratingMva);
      feed(bus, -p, -q);
    };
    send(branch.from, vmFrom / branch.tap, vmTo, angle);
    send(branch.to, vmTo, vmFrom / branch.tap, -angle);
  }
  for (const powers of surplus.values()) for (const power of powers) limit(power, 0, 0);
  return { cost, violation };
}

/** P and Q into a Π section, from the magnitudes at its two sides and the angle by which the near side leads. */
function sentPower(
  { resistance, reactance, charging }: Branch,
  near: number,
  far: number,
  lead: number,
): number[] {
  const [along, across] = [near * (near - far * Math.cos(lead)), near * far * Math.sin(lead)];
  const size = resistance ** 2 + reactance ** 2;
  return [
    (resistance * along + reactance * across) / size,
    (reactance * along - resistance * across) / size - (charging / 2) * near * near,
  ];
}

/** A piecewise curve is the highest of its segments. */
function costAt(curve: CostCurve | undefined, output: number): number {
  if (!curve) return 0;
  if (curve.kind === "polynomial")
    return curve.coefficients.reduce((sum, value, power) => sum + value * output ** power, 0);
  const { points } = curve;
  const lines = points
    .slice(1)
    .map(({ mw, cost }, k) => cost + ((output - mw) * (cost - points[k].cost)) / (mw - points[k].mw));
  return lines.length > 0 ? Math.max(...lines) : (points[0]?.cost ?? 0);
}

/** The values of each element. The entries must list the elements in service, each once. */
function lookUp(
  kind: string,
  elements: ReadonlyMap<number, unknown>,
  entries: readonly (readonly number[])[],
): (place: number) => number[] {
  const values = new Map(entries.map(([place, ...rest]) => [place, rest]));
  if (entries.length !== elements.size || [...elements.keys()].some((place) => !values.has(place)))
    throw new Unproven(`its list does not hold each ${kind} in service once`);
  return (place) => values.get(place) as number[];
}
