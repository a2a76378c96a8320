import { SparseLu } from "../../linalg/lu.js";
import { fromTriplets } from "../../linalg/sparse.js";
import type { DcFlows } from "../../network/dc/flows.js";
import { marginalLosses } from "../../network/dc/losses.js";
import type { Grid, GridDcLine } from "../../network/grid.js";
import { spread } from "../../network/islands.js";
import type { BranchFlows } from "../physics/physics.js";
import { jacobianTriplets, numberUnknowns, visitJacobian } from "../physics/jacobian.js";

/** Where a model with losses has come to rest. */
export interface LossyPoint {
  readonly vm: Float64Array;
  readonly flows: BranchFlows;
  readonly lmpReactive?: ArrayLike<number>;
}

/** The same for the DC model: by branch, the flow at its middle in per unit. */
export interface LossyDcPoint {
  readonly solver: DcFlows;
  readonly midlineFlows: Float64Array;
  readonly lmpReactive?: undefined;
}

/** By bus. The parts of a price add up to it. A reactive price has no energy part. */
export interface PriceParts {
  readonly energy: Float64Array;
  readonly congestion: Float64Array;
  readonly loss: Float64Array;
  readonly congestionReactive: Float64Array;
  readonly lossReactive: Float64Array;
}

/**
 * Energy is the price at the reference of the bus's island. Loss is energy times the rise in losses when the
 * reference serves one more unit of load at the bus; without a `point` the model is lossless. Congestion is
 * the rest: it is zero unless a limit of a branch, of a voltage or of reactive output binds.
 *
 * Islands that `links` join share one reference, which serves the others over the first of those links that reach them.
 */
export function splitPrices(
  grid: Grid,
  lmp: ArrayLike<number>,
  point?: LossyPoint | LossyDcPoint,
  links: readonly GridDcLine[] = [],
): PriceParts {
  const factors = point && ("solver" in point ? dcLossFactors(point) : lossFactors(grid, point));
  const sent = (bus: number): number => 1 + (factors?.real[bus] ?? 0);
  const { references, scales } = joinIslands(grid, links, sent);
  const { islandOf } = grid;
  const energy = new Float64Array(islandOf.length).map((_, bus) => lmp[references[islandOf[bus]]]);
  const loss = energy.map((price, bus) => price * (scales[islandOf[bus]] * sent(bus) - 1) + 0);
  const lossReactive = energy.map((price, bus) =>
    factors ? price * scales[islandOf[bus]] * factors.reactive[bus] : 0,
  );
  return {
    energy,
    congestion: energy.map((price, bus) => lmp[bus] - price - loss[bus]),
    loss,
    congestionReactive: lossReactive.map((part, bus) => (point?.lmpReactive?.[bus] ?? part) - part),
    lossReactive,
  };
}

/**
 * By island: the reference bus of all that `links` join it to, and the MW that this sends for one MW at the island's
 * own reference. `sent` gives the latter within an island. A bus that the file marks as a reference comes first.
 */
export function joinIslands(
  { islands, islandOf, buses, network }: Grid,
  links: readonly GridDcLine[],
  sent: (bus: number) => number = () => 1,
): { references: number[]; scales: number[] } {
  const group = [...islands.keys()];
  const groupOf = (island: number): number =>
    group[island] === island ? island : (group[island] = groupOf(group[island]));
  const tree = links.filter(({ from, to, lossFraction }) => {
    const [a, b] = [groupOf(islandOf[from]), groupOf(islandOf[to])];
    if (a === b || lossFraction >= 1) return false;
    group[a] = b;
    return true;
  });
  const references = islands.map(({ reference }) => reference);
  const scales = islands.map(() => 1);
  const isMarked = (island: number): boolean =>
    network.buses[buses[references[island]].row].type === "reference";
  const ends = tree.map(({ from, to }) => ({ from: islandOf[from], to: islandOf[to] }));
  spread(
    islands.length,
    ends,
    [...[...islands.keys()].filter(isMarked), ...islands.keys()],
    (k, known, reached) => {
      const { from, to, lossFraction } = tree[k];
      const ratio = sent(from) / (1 - lossFraction) / sent(to);
      references[reached] = references[known];
      scales[reached] = known === ends[k].from ? scales[known] * ratio : scales[known] / ratio;
    },
  );
  return { references, scales };
}

function dcLossFactors({ solver, midlineFlows }: LossyDcPoint): ReturnType<typeof lossFactors> {
  const real = marginalLosses(solver, midlineFlows);
  return real && { real, reactive: new Float64Array(real.length) };
}

/**
 * The rise in losses per unit of load at each bus, in a power flow that holds the voltage at references and at
 * sources of reactive power. With J its Jacobian and g the gradient of the references' real output, the
 * references supply −J⁻ᵀg for each unit of load. Where J is singular no factors exist.
 */
function lossFactors(
  grid: Grid,
  { vm, flows }: LossyPoint,
): { real: Float64Array; reactive: Float64Array } | undefined {
  const references = new Set(grid.islands.map(({ reference }) => reference));
  const held = new Set(references);
  for (const { bus, qMin, qMax, qPerP } of grid.generators)
    if (qMin < qMax && qPerP === undefined) held.add(bus);
  for (const line of grid.dcLines) {
    if (line.qFromMin < line.qFromMax) held.add(line.from);
    if (line.qToMin < line.qToMax) held.add(line.to);
  }
  const numbers = numberUnknowns(
    grid,
    (bus) => references.has(bus),
    (bus) => held.has(bus),
  );
  const supplied = new Float64Array(numbers.count);
  visitJacobian(grid, numbers, vm, flows, (bus, unknown, p) => {
    if (numbers.angle[bus] < 0) supplied[unknown] -= p;
  });
  const { equations, unknowns, terms } = jacobianTriplets(grid, numbers, vm, flows);
  const transposed = fromTriplets(numbers.count, equations, unknowns, terms);
  const lu = new SparseLu(transposed);
  if (!lu.factor(transposed.values)) return undefined;
  lu.solve(supplied);
  return {
    real: Float64Array.from(numbers.angle, (equation) => (equation < 0 ? 0 : supplied[equation] - 1)),
    reactive: Float64Array.from(numbers.magnitude, (equation) => (equation < 0 ? 0 : supplied[equation])),
  };
}
