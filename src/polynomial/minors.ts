import type { Expression } from "../solver/expression.js";
import { addMinor, type GramCone, localizingName } from "./blocks.js";
import type { Moments } from "./moments.js";
import { compareMonomials, conjugateMonomial, type Monomial, multiplyMonomials } from "./monomial.js";
import { MonomialMap } from "./monomial-map.js";
import { Polynomial } from "./polynomial.js";

/**
 * The 2×2 minors of the moment matrices over some overlapping bases, each once. A minor whose off-diagonal
 * monomial occurs in no constraint, cost or diagonal is left out: a moment of 0 would satisfy it, so the bound
 * is the same. Call this last.
 */
export function addMomentMinors(moments: Moments, bases: readonly Monomial[][], cone: GramCone): void {
  const diagonals = new MonomialMap<Diagonal>();
  const blocks = bases.map((basis) => basis.map((monomial) => diagonalOf(moments, diagonals, monomial)));
  const emitted = new MonomialMap<true>();
  bases.forEach((basis, block) => {
    const conjugates = basis.map(conjugateMonomial);
    blocks[block].forEach((first, row) => {
      for (let column = 0; column < row; column++) {
        const product = multiplyMonomials(basis[row], conjugates[column]);
        const off = moments.find(product);
        if (!off) continue;
        const second = blocks[block][column];
        const name = minorName(first.index, second.index, product);
        if (emitted.get(name)) continue;
        emitted.set(name, true);
        const pair = (): Polynomial[] => [column, row].map((k) => Polynomial.monomial(basis[k]));
        addMinor(
          moments.model,
          first.moment,
          second.moment,
          off,
          cone,
          localizingName(moments, Polynomial.ONE, pair),
        );
        if (cone !== "dsos") first.signed = second.signed = true;
      }
    });
  });
  for (const { monomial, value } of diagonals.list()) {
    if (value.signed || monomial.length === 0) continue;
    moments.model.addNonnegative(
      value.moment,
      localizingName(moments, Polynomial.ONE, () => [Polynomial.monomial(value.root)]),
    );
  }
}

interface Diagonal {
  readonly index: number;
  /** The monomial whose squared modulus this is. */
  readonly root: Monomial;
  readonly moment: Expression;
  /** Whether a cone already keeps it nonnegative. */
  signed: boolean;
}

function diagonalOf(moments: Moments, known: MonomialMap<Diagonal>, monomial: Monomial): Diagonal {
  const square = multiplyMonomials(monomial, conjugateMonomial(monomial));
  const diagonal = known.get(square) ?? {
    index: known.list().length,
    root: monomial,
    moment: moments.real(Polynomial.monomial(square)),
    signed: false,
  };
  known.set(square, diagonal);
  return diagonal;
}

/** A key that a minor shares with its transpose and its conjugate. */
function minorName(first: number, second: number, product: Monomial): number[] {
  const conjugate = conjugateMonomial(product);
  const off = compareMonomials(product, conjugate) <= 0 ? product : conjugate;
  return [Math.min(first, second), Math.max(first, second), ...off];
}
