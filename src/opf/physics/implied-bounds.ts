import type { Grid, GridBranch } from "../../network/grid.js";
import { spread } from "../../network/islands.js";
import { impedanceMagnitude } from "../../network/pairs.js";
import type { Model } from "../../solver/model.js";
import { ROUNDING_MARGIN, type Powers } from "./physics.js";

/** Limits that every AC operating point obeys. */
export interface ImpliedBounds {
  /** By bus, on the voltage magnitude. */
  readonly voltage: Float64Array;
  /** By branch, on the magnitude of the current in its series impedance. */
  readonly current: Float64Array;
}

export function findImpliedBounds(model: Model, grid: Grid, injections: Powers): ImpliedBounds {
  const voltage = largestVoltages(grid);
  const current = Float64Array.from(grid.branches, (branch) =>
    Math.min(currentByRating(grid, branch), currentByVoltage(grid, branch, voltage)),
  );
  limitByLosses(model, grid, injections, "p", { voltage, current });
  limitByLosses(model, grid, injections, "q", { voltage, current });
  return { voltage, current: current.map((most) => most * ROUNDING_MARGIN) };
}

/** A limit on the power at either side of a branch's series impedance: its rating and its charging. */
export function seriesPowerLimit({ buses }: Grid, { from, to, tap, charging, rating }: GridBranch): number {
  if (charging === 0) return rating;
  return rating + (Math.abs(charging) / 2) * Math.max(buses[from].vmMax / tap, buses[to].vmMax) ** 2;
}

/** False where the voltage limits alone keep the flow below the rating. */
export function ratingCanBind({ buses }: Grid, branch: GridBranch): boolean {
  const { from, to, tap, charging, rating } = branch;
  const highest = Math.max(buses[from].vmMax / tap, buses[to].vmMax);
  return rating < highest * highest * (2 / impedanceMagnitude(branch) + Math.abs(charging) / 2);
}

/**
 * How far a branch's rating lets its angle stray from its phase shift: V_from·conj(V_to)/T lies within |z·S| of
 * the squared voltage at either side of the impedance.
 */
export function angleSwing(grid: Grid, branch: GridBranch): number {
  const radius = impedanceMagnitude(branch) * seriesPowerLimit(grid, branch);
  const centre = Math.max(grid.buses[branch.from].vmMin / branch.tap, grid.buses[branch.to].vmMin) ** 2;
  return radius < centre ? Math.asin(radius / centre) : Infinity;
}

function currentByRating({ buses }: Grid, { from, to, tap, charging, rating }: GridBranch): number {
  const atEnd = (least: number, most: number): number =>
    least > 0 ? rating / least + (charging === 0 ? 0 : (Math.abs(charging) / 2) * most) : Infinity;
  return Math.min(
    atEnd(buses[from].vmMin / tap, buses[from].vmMax / tap),
    atEnd(buses[to].vmMin, buses[to].vmMax),
  );
}

/** |z·I|² = a² + b² − 2ab·cos θ is convex in the magnitudes a and b, so it is greatest at a corner. */
function currentByVoltage({ buses }: Grid, branch: GridBranch, voltage: Float64Array): number {
  const { from, to, tap, shift, angleMin, angleMax } = branch;
  if (voltage[from] + voltage[to] === Infinity) return Infinity;
  const halfChord = Math.sin(Math.min(Math.PI, Math.max(angleMax - shift, shift - angleMin)) / 2);
  const drop = (a: number, b: number): number => (a - b) ** 2 + 4 * a * b * halfChord * halfChord;
  const high = voltage[from] / tap;
  const low = buses[from].vmMin / tap;
  const most = Math.max(drop(high, voltage[to]), drop(high, buses[to].vmMin), drop(low, voltage[to]));
  const impedance = impedanceMagnitude(branch);
  return impedance > 0 ? Math.sqrt(most) / impedance : Infinity;
}

/** A bus without an upper limit gets one from a neighbour, across a rated branch. */
function largestVoltages(grid: Grid): Float64Array {
  const voltage = Float64Array.from(grid.buses, ({ vmMax }) => vmMax);
  if (!voltage.includes(Infinity)) return voltage;
  const rated = grid.branches.filter(({ rating }) => rating < Infinity);
  const limited = [...voltage.keys()].filter((bus) => voltage[bus] < Infinity);
  spread(voltage.length, rated, limited, (k, known, reached) => {
    if (voltage[reached] < Infinity) return;
    const { from, tap, rating, charging } = rated[k];
    const impedance = impedanceMagnitude(rated[k]);
    // The far magnitude b and the near one a obey b ≤ a + |z|·(rating/b + |charging|·b/2).
    const a = known === from ? voltage[known] / tap : voltage[known];
    const kept = 1 - (impedance * Math.abs(charging)) / 2;
    const b = kept > 0 ? (a + Math.sqrt(a * a + 4 * kept * impedance * rating)) / (2 * kept) : Infinity;
    voltage[reached] = (known === from ? b : b * tap) * ROUNDING_MARGIN;
  });
  return voltage;
}

/** No branch loses more real power (r·|I|²), or reactive power (x·|I|²), than its island has to spare. */
function limitByLosses(
  model: Model,
  grid: Grid,
  injections: Powers,
  part: keyof Powers,
  found: ImpliedBounds,
): void {
  const { voltage, current } = found;
  const spare = new Float64Array(grid.islands.length);
  const gain = (bus: number, amount: number): void => {
    // The margin covers what cancels in the sum.
    spare[grid.islandOf[bus]] += amount + Math.abs(amount) * (ROUNDING_MARGIN - 1);
  };
  const lossFactor = (branch: GridBranch): number => (part === "p" ? branch.resistance : branch.reactance);
  grid.buses.forEach((bus, i) => {
    const source = part === "p" ? -bus.conductance : bus.susceptance;
    gain(i, model.range(injections[part][i])[1]);
    if (source > 0) gain(i, source * voltage[i] ** 2);
  });
  grid.branches.forEach((branch, k) => {
    const { from, to, tap, charging } = branch;
    if (lossFactor(branch) < 0) gain(from, -lossFactor(branch) * current[k] ** 2);
    if (part === "q" && charging > 0)
      gain(from, (charging / 2) * ((voltage[from] / tap) ** 2 + voltage[to] ** 2));
  });
  grid.branches.forEach((branch, k) => {
    const most = Math.sqrt(Math.max(0, spare[grid.islandOf[branch.from]]) / lossFactor(branch));
    if (lossFactor(branch) > 0 && most < current[k]) current[k] = most;
  });
}
