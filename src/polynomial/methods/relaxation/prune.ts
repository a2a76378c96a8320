import { checkpoint } from "../../../core/interruption.js";
import { multiplyMonomials, type Monomial } from "../../monomial.js";
import { MonomialMap } from "../../monomial-map.js";
import { type Polynomial, WORK_PER_TERM } from "../../polynomial.js";

/** The matrix L(weight·b·bᵀ) over a basis of monomials. */
export interface Localizing {
  readonly weight: Polynomial;
  readonly basis: readonly Monomial[];
}

const RISING = 1;
const FALLING = 2;
const HELD = RISING | FALLING;

/**
 * Leaves out the rows and columns that no certificate can use. A moment that stands only on diagonals, always
 * with one sign, and in none of the `held` polynomials can grow at no cost, so its rows constrain nothing.
 * Left in, they send the solver after ever larger moments, and hide an unbounded relaxation behind a large number.
 */
export function pruneBlocks(
  blocks: readonly Localizing[],
  held: readonly Polynomial[],
): readonly Localizing[] {
  for (let current = blocks; ;) {
    const uses = findUses(current, held);
    const isFree = (weight: Polynomial, element: Monomial): boolean => {
      const square = multiplyMonomials(element, element);
      return weight.terms.some(
        ({ monomial }) => uses.get(multiplyMonomials(monomial, square))?.signs !== HELD,
      );
    };
    const pruned = current.map(({ weight, basis }) => ({
      weight,
      basis: basis.filter((element) => !isFree(weight, element)),
    }));
    if (pruned.every(({ basis }, k) => basis.length === current[k].basis.length)) return current;
    current = pruned.filter(({ basis }) => basis.length > 0);
  }
}

function findUses(
  blocks: readonly Localizing[],
  held: readonly Polynomial[],
): MonomialMap<{ signs: number }> {
  const uses = new MonomialMap<{ signs: number }>();
  const note = (monomial: Monomial, signs: number): void => {
    const known = uses.get(monomial);
    if (known) known.signs |= signs;
    else uses.set(monomial, { signs });
  };
  note([], HELD);
  for (const { terms } of held) for (const { monomial } of terms) note(monomial, HELD);
  for (const { weight, basis } of blocks) {
    basis.forEach((element, row) => {
      checkpoint(WORK_PER_TERM * (row + 1) * weight.terms.length);
      for (let column = 0; column <= row; column++) {
        const entry = multiplyMonomials(element, basis[column]);
        for (const { monomial, re } of weight.terms) {
          note(multiplyMonomials(monomial, entry), column < row ? HELD : re > 0 ? RISING : FALLING);
        }
      }
    });
  }
  return uses;
}
