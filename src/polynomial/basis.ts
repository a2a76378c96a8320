import { compareMonomials, conjugateMonomial, type Monomial } from "./monomial.js";
import { Polynomial } from "./polynomial.js";
import { NEGLIGIBLE_PIVOT } from "./tolerances.js";

/**
 * Real-valued polynomials that span what the monomials do, which must hold the conjugate of each: Re m and
 * Im m for each pair. A block over them is real, and half as large as the Hermitian one.
 *
 * The `relations` are real-valued polynomials in that span whose product with any element has moment zero.
 * Each is a null vector of the block, which would then have no interior. So one element is left out for each
 * independent relation, and the smaller block is semidefinite exactly when the whole one is.
 */
export function realBasis(monomials: readonly Monomial[], relations: readonly Polynomial[]): Polynomial[] {
  const elements: { monomial: Monomial; part: "re" | "im" }[] = [];
  for (const monomial of monomials) {
    const order = compareMonomials(monomial, conjugateMonomial(monomial));
    if (order <= 0) elements.push({ monomial, part: "re" });
    if (order < 0) elements.push({ monomial, part: "im" });
  }
  const rows = relations.map(({ terms }) =>
    elements.map(
      ({ monomial, part }) =>
        terms.find((term) => compareMonomials(term.monomial, monomial) === 0)?.[part] ?? 0,
    ),
  );
  const dependent = pivotColumns(rows, (column) => elements[column].monomial.length > 0);
  return elements
    .filter((_, column) => !dependent.has(column))
    .map(({ monomial, part }) => {
      const element = Polynomial.monomial(monomial);
      return part === "re" ? element.realPart() : element.imaginaryPart();
    });
}

/** Gaussian elimination in place, each row pivoting on its largest entry in an allowed column. */
function pivotColumns(rows: number[][], allowed: (column: number) => boolean): Set<number> {
  const pivots = new Set<number>();
  const scales = rows.map((row) => row.reduce((largest, entry) => Math.max(largest, Math.abs(entry)), 0));
  rows.forEach((row, position) => {
    let pivot = -1;
    let size = NEGLIGIBLE_PIVOT * scales[position];
    row.forEach((entry, column) => {
      if (allowed(column) && Math.abs(entry) > size) [pivot, size] = [column, Math.abs(entry)];
    });
    if (pivot < 0) return;
    pivots.add(pivot);
    for (const later of rows.slice(position + 1)) {
      const factor = later[pivot] / row[pivot];
      if (factor !== 0) row.forEach((entry, column) => (later[column] -= factor * entry));
    }
  });
  return pivots;
}
