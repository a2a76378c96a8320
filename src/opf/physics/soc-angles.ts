import type { Grid } from "../../network/grid.js";
import { impedanceMagnitude, type BusPair } from "../../network/pairs.js";
import type { ComplexExpression, Model, Row } from "../../solver/model.js";
import { type NetworkRowKind, rowName } from "./row-names.js";
import { voltageProduct, type Series } from "./series.js";
import { angleSwing, seriesPowerLimit } from "./implied-bounds.js";

/** The rows that hold a pair's angle at its lower and upper limit, where they could bind. */
export interface AngleRows {
  readonly lower: Row | undefined;
  readonly upper: Row | undefined;
}

/**
 * Keeps W = V_from·conj(V_to) inside the wedge of the angle limits, and adds the two lifted nonlinear cuts:
 * equations (11) and (12) of docs/ac-model.md. A range of more than 180° is not convex and gives no constraint.
 *
 * With u = w_from/tap² and ρ a limit on |z·S|, a rating keeps W/T within ρ of both u and w_to. Rows that this
 * already implies are left out: they are most rows of most networks.
 */
export function addAngleLimits(
  model: Model,
  grid: Grid,
  place: number,
  pair: BusPair,
  series: Series,
  liftedCuts: boolean,
): AngleRows | undefined {
  const { angleMin, angleMax } = pair;
  if (!(angleMax - angleMin <= Math.PI)) return undefined;
  const { tap, shift } = series.branch;
  const { vmMin: li, vmMax: ui } = grid.buses[pair.from];
  const { vmMin: lj, vmMax: uj } = grid.buses[pair.to];
  const radius = impedanceMagnitude(series.branch) * seriesPowerLimit(grid, series.branch);
  const swing = angleSwing(grid, series.branch);
  let product: ComplexExpression | undefined;
  /** Re(W·e^(−j·angle)) ≥ a·w_from + b·w_to + c */
  const add = (kind: NetworkRowKind, angle: number, a: number = 0, b: number = 0, c: number = 0): Row => {
    product ??= voltageProduct(series);
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const room = product.re.times(cos).add(product.im, sin).addTerm(series.wFrom, -a).addTerm(series.wTo, -b);
    return model.addNonnegative(room.addConstant(-c), rowName(kind, place, [cos, sin, a, b]));
  };
  const lower = shift - swing < angleMin ? add("angle-min", angleMin + Math.PI / 2) : undefined;
  const upper = shift + swing > angleMax ? add("angle-max", angleMax - Math.PI / 2) : undefined;

  const middle = (angleMin + angleMax) / 2;
  const cosHalf = Math.cos((angleMax - angleMin) / 2);
  const cos = Math.cos(middle - shift);
  const slack = tap * radius * (cos + Math.abs(Math.sin(middle - shift)));
  const addCut = (kind: NetworkRowKind, vi: number, vj: number, sign: number): void => {
    const a = (vj * cosHalf) / (li + ui);
    const b = (vi * cosHalf) / (lj + uj);
    const c = (sign * vi * vj * cosHalf * (li * lj - ui * uj)) / ((li + ui) * (lj + uj));
    const least = leastOf(cos / (2 * tap) - a, li, ui) + leastOf((cos * tap) / 2 - b, lj, uj) - slack - c;
    if (cos > 0 && least >= 0) return;
    add(kind, middle, a, b, c);
  };
  if (liftedCuts && ui + uj < Infinity && ui * uj > 0) {
    addCut("lifted-high", ui, uj, 1);
    addCut("lifted-low", li, lj, -1);
  }
  return { lower, upper };
}

/** The least of coefficient·v² between two magnitudes. */
function leastOf(coefficient: number, low: number, high: number): number {
  return coefficient * (coefficient > 0 ? low : high) ** 2;
}
