import type { Expression } from "../solver/expression.js";
import type { ComplexExpression, Model, RowName } from "../solver/model.js";
import type { Moments } from "./moments.js";
import type { Polynomial } from "./polynomial.js";
import { CANCELLED_SUM } from "./tolerances.js";

/**
 * The cone of a multiplier's Gram matrix: diagonally dominant, a sum of 2×2 semidefinite blocks, or
 * semidefinite. In moment form its dual cone holds the localizing matrix.
 */
export type GramCone = "dsos" | "sdsos" | "sos";

/**
 * `localizing`: a matrix L(weight·bᵢ·conj bⱼ) over the basis, be it a block, a minor or one entry. `vanishing-re`
 * and `vanishing-im`: the parts of L(weight·b) = 0 for the one element of the basis.
 */
export interface BlockName extends RowName {
  readonly kind: "localizing" | "vanishing-re" | "vanishing-im";
  readonly weight: Polynomial;
  readonly basis: readonly Polynomial[];
}

/** None unless the moments ask for names: a dense hierarchy has millions of minors. */
export function localizingName(
  moments: Moments,
  weight: Polynomial,
  basis: () => readonly Polynomial[],
): BlockName | undefined {
  return moments.namesBlocks ? { kind: "localizing", weight, basis: basis() } : undefined;
}

/**
 * Puts the localizing matrix M, with Mᵢⱼ = L(weight·bᵢ·conj bⱼ) over the basis b, in the dual of the cone.
 * The weight is nonnegative at every feasible point; a basis of one element gives one inequality.
 * Under `dsos` and `sdsos`, `paired` picks the entries j < i that get a 2×2 minor: all of them by default.
 */
export function addLocalizing(
  moments: Moments,
  weight: Polynomial,
  basis: readonly Polynomial[],
  cone: GramCone,
  paired: (row: number, column: number) => boolean = () => true,
): void {
  const { model } = moments;
  const weighted = basis.map((element) => weight.times(element));
  const conjugates = basis.map((element) => element.conjugate());
  const product = (row: number, column: number): Polynomial => weighted[row].times(conjugates[column]);
  if (cone === "sos" && basis.length > 2) {
    const name = localizingName(moments, weight, () => basis);
    if (basis.every((element, k) => element.minus(conjugates[k]).terms.length === 0)) {
      model.addSemidefinite(basis.length, (row, column) => moments.real(product(row, column)), name);
    } else model.addHermitian(basis.length, (row, column) => moments.of(product(row, column)), name);
    return;
  }
  const diagonal = basis.map((_, k) => moments.real(product(k, k)));
  const signed = new Set<number>();
  for (let row = 0; row < basis.length; row++) {
    for (let column = 0; column < row; column++) {
      if (cone !== "sos" && !paired(row, column)) continue;
      const name = localizingName(moments, weight, () => [basis[column], basis[row]]);
      addMinor(model, diagonal[row], diagonal[column], moments.of(product(row, column)), cone, name);
      if (cone !== "dsos") signed.add(row).add(column);
    }
  }
  diagonal.forEach((entry, k) => {
    if (!signed.has(k) && (entry.variables.length > 0 || entry.constant < 0))
      model.addNonnegative(
        entry,
        localizingName(moments, weight, () => [basis[k]]),
      );
  });
}

/** |off|² ≤ first·second, or under `dsos` its linear consequences first + second ≥ 2·|Re off|, 2·|Im off|. */
export function addMinor(
  model: Model,
  first: Expression,
  second: Expression,
  off: ComplexExpression,
  cone: GramCone,
  name?: BlockName,
): void {
  const parts = isZero(off.im) ? [off.re] : [off.re, off.im];
  if (cone !== "dsos") {
    model.addRotatedCone(parts, first, second, name);
    return;
  }
  for (const part of parts) {
    for (const sign of [2, -2]) model.addNonnegative(part.times(sign).add(first).add(second));
  }
}

/** L(weight·multiplier) = 0, in its real and its imaginary part. */
export function addVanishing(moments: Moments, weight: Polynomial, multiplier?: Polynomial): void {
  const value = moments.of(multiplier ? weight.times(multiplier) : weight);
  for (const part of ["re", "im"] as const) {
    const name: BlockName | undefined =
      moments.namesBlocks && multiplier
        ? { kind: `vanishing-${part}`, weight, basis: [multiplier] }
        : undefined;
    if (!isZero(value[part])) moments.model.addZero(value[part], name);
  }
}

/** Whether the terms cancel, to rounding: the imaginary part of a Hermitian polynomial's moment does. */
function isZero({ variables, coefficients, constant }: Expression): boolean {
  if (variables.length === 0) return constant === 0;
  const sums = new Map<number, number>([[-1, constant]]);
  let largest = 0;
  variables.forEach((variable, k) => {
    sums.set(variable, (sums.get(variable) ?? 0) + coefficients[k]);
    largest = Math.max(largest, Math.abs(coefficients[k]));
  });
  for (const sum of sums.values()) if (Math.abs(sum) > CANCELLED_SUM * largest) return false;
  return true;
}
