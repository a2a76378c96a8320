// A relaxation can invent a current, and with it a loss, that its power does not explain. At an operating point
// |I|² = (P² + Q²)/w, which is convex, and so lies below any plane that is above it at the corners of its limits.
import type { Grid, GridBus } from "../../../network/grid.js";
import type { Interval } from "../../../polynomial/interval.js";
import { Polynomial } from "../../../polynomial/polynomial.js";
import { constant, type Expression, term } from "../../../solver/expression.js";
import type { Model } from "../../../solver/model.js";
import { type NetworkRowKind, rowName, type Slopes } from "../../physics/row-names.js";
import type { LocalBasis } from "../basis/local-basis.js";
import { isRated } from "../circuit/constraints.js";
import { endCurrent, leavingCurrents } from "../circuit/currents.js";
import type { HermitianRelaxation, Site } from "./relaxation.js";

/** Limits on a complex power. */
export interface PowerBox {
  readonly p: Interval;
  readonly q: Interval;
}

/** Where a current enters the network: P, Q, w and |I|² there, in the order of a cut's slopes. */
interface Terminal {
  readonly bus: GridBus;
  readonly place: number;
  readonly moments: readonly [Expression, Expression, Expression, Expression];
}

/** x²/w ≤ slope·x + perVoltage·w + offset */
type Plane = readonly [slope: number, perVoltage: number, offset: number];

/** In per unit. A cut is divided by the largest power of its terminal, but by no less than this. */
const LEAST_SCALE = 0.01;

/** Caps the current at each rated end, and at the from end of each branch that has a box. `bases` are by pair. */
export function addBranchCuts(
  grid: Grid,
  { model, moments, dispatch: { flows } }: HermitianRelaxation,
  bases: readonly LocalBasis[],
  boxes: ReadonlyMap<number, PowerBox> = new Map(),
): void {
  flows.pairs.forEach(({ branches }, pair) => {
    for (const place of branches) {
      const branch = grid.branches[place];
      const terminalAt = (end: "from" | "to"): Terminal => {
        const current = moments.real(endCurrent(branch, branch[end], bases[pair].voltage).squaredModulus());
        const w = term(flows.w[branch[end]]);
        return {
          bus: grid.buses[branch[end]],
          place,
          moments: [flows[end].p[place], flows[end].q[place], w, current],
        };
      };
      if (isRated(branch)) {
        for (const end of ["from", "to"] as const)
          addRatingCut(model, `current-${end}`, terminalAt(end), branch.rating);
      }
      const box = boxes.get(branch.row);
      if (!box) continue;
      const terminal = terminalAt("from");
      const rated = [-branch.rating, branch.rating] as const;
      addBoxLimits(model, "box-from", terminal, box, { p: rated, q: rated });
      addBoxCuts(model, "box-from", terminal, box);
    }
  });
}

/** Caps the current that each bus feeds in. The basis of a passive bus has made it zero already. */
export function addBusCuts(
  grid: Grid,
  { model, moments, dispatch }: HermitianRelaxation,
  sites: readonly Site[],
): void {
  for (const { around, basis } of sites.filter(({ around }) => !around.passive)) {
    const { bus } = around;
    const current = moments.real(
      Polynomial.sum(leavingCurrents(grid, around, basis.voltage)).squaredModulus(),
    );
    const values = [
      dispatch.injections.p[bus],
      dispatch.injections.q[bus],
      term(dispatch.flows.w[bus]),
      current,
    ] as const;
    const terminal = { bus: grid.buses[bus], place: bus, moments: values };
    addBoxLimits(model, "current-bus", terminal, around, {
      p: model.range(values[0]),
      q: model.range(values[1]),
    });
    addBoxCuts(model, "current-bus", terminal, around);
  }
}

/** Equation (13) of docs/ac-model.md. */
function addRatingCut(model: Model, kind: NetworkRowKind, terminal: Terminal, rating: number): void {
  if (!(terminal.bus.vmMin > 0)) return;
  const [perVoltage, offset] = chord(terminal.bus, rating);
  addCut(model, kind, terminal, [0, 0, perVoltage, 1], offset, rating);
}

/** Those sides of a box that are within the limits which the model has already. */
function addBoxLimits(
  model: Model,
  kind: NetworkRowKind,
  terminal: Terminal,
  { p, q }: PowerBox,
  known: PowerBox,
): void {
  if (p[0] > known.p[0]) addCut(model, kind, terminal, [1, 0, 0, 0], -p[0], 1);
  if (p[1] < known.p[1]) addCut(model, kind, terminal, [-1, 0, 0, 0], p[1], 1);
  if (q[0] > known.q[0]) addCut(model, kind, terminal, [0, 1, 0, 0], -q[0], 1);
  if (q[1] < known.q[1]) addCut(model, kind, terminal, [0, -1, 0, 0], q[1], 1);
}

/** Equation (14): the concave envelope of (P² + Q²)/w over the box, which has up to four faces. */
function addBoxCuts(model: Model, kind: NetworkRowKind, terminal: Terminal, { p, q }: PowerBox): void {
  const scale = Math.max(LEAST_SCALE, ...[...p, ...q].map(Math.abs));
  if (!(terminal.bus.vmMin > 0 && scale < Infinity)) return;
  for (const real of envelope(terminal.bus, p)) {
    for (const reactive of envelope(terminal.bus, q))
      addCut(
        model,
        kind,
        terminal,
        [real[0], reactive[0], real[1] + reactive[1], 1],
        real[2] + reactive[2],
        scale,
      );
  }
}

/** power²/w lies below the line through its values at the two voltage limits. */
function chord({ vmMin, vmMax }: GridBus, power: number): [perVoltage: number, offset: number] {
  return [-((power / (vmMin * vmMax)) ** 2), (power / vmMin) ** 2 + (power / vmMax) ** 2];
}

/** The planes above x²/w through three corners each: both limits of x at one voltage limit, and one at the other. */
function envelope(bus: GridBus, [lower, upper]: Interval): Plane[] {
  if (lower === upper) return [[0, ...chord(bus, lower)]];
  const [nearer, farther] = [Math.abs(lower), Math.abs(upper)].sort((a, b) => a - b);
  const plane = (vm: number, third: number): Plane => {
    const [perVoltage, offset] = chord(bus, third);
    return [(lower + upper) / vm ** 2, perVoltage, offset - (lower * upper + third ** 2) / vm ** 2];
  };
  return nearer === farther
    ? [plane(bus.vmMin, nearer)]
    : [plane(bus.vmMin, nearer), plane(bus.vmMax, farther)];
}

/** (p·P + q·Q + w·|V|² − current·|I|² + offset)/scale ≥ 0 */
function addCut(
  model: Model,
  kind: NetworkRowKind,
  terminal: Terminal,
  slopes: Slopes,
  offset: number,
  scale: number,
): void {
  const [p, q, w, current] = slopes.map((slope) => slope / scale);
  const room = constant(offset / scale);
  [p, q, w, -current].forEach((slope, k) => room.add(terminal.moments[k], slope));
  model.addNonnegative(room, rowName(kind, terminal.place, [p, q, w, current]));
}
