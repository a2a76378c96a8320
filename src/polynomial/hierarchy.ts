import { realBasis } from "./basis.js";
import { addLocalizing, addVanishing, type GramCone } from "./blocks.js";
import { addMomentMinors } from "./minors.js";
import type { Moments } from "./moments.js";
import {
  compareMonomials,
  conjugateMonomial,
  type Coupling,
  type Indeterminate,
  type Monomial,
  monomialsUpTo,
  multiplyMonomials,
} from "./monomial.js";
import { Polynomial } from "./polynomial.js";

/** Real or Hermitian polynomials that are at least zero, and others that are zero. */
export interface Constraints {
  readonly inequalities: readonly Polynomial[];
  readonly equalities: readonly Polynomial[];
}

/** Variables that share a moment matrix, and the constraints whose multipliers are polynomials in them. */
export interface Patch extends Partial<Constraints> {
  /** A complex variable is listed with its conjugate. */
  readonly variables: readonly Indeterminate[];
  /** The largest degree of a moment: twice the level. A constraint above it is left out. */
  readonly degree: number;
}

/** Which monomials a hierarchy emits. The dense hierarchy is one patch of everything, and no other field. */
export interface Pattern {
  readonly patches: readonly Patch[];
  /**
   * Under `dsos` and `sdsos`, multipliers hold only monomials whose variables are coupled two by two, and a
   * moment matrix has only the minors that something else has a stake in.
   */
  readonly coupled?: Coupling;
  /**
   * The class of a monomial under a symmetry of the whole problem: 0 for an invariant one, and opposite for
   * conjugates. Only invariant monomials need a moment, so each matrix falls into one block for each class.
   */
  readonly symmetry?: (monomial: Monomial) => number;
  /** The model already holds the blocks and equations up to this degree. */
  readonly givenDegree?: number;
}

/**
 * The moment form of Putinar's certificate f − t = s₀ + Σ sⱼ·gⱼ + Σ qₖ·hₖ with each s in the cone: in every
 * patch, the moment matrix and the localizing matrix of each g lie in the dual cone, and L(h·m) = 0.
 * Ask for the moments of the objective first, since minors that nothing has a stake in may be left out.
 */
export function addHierarchy(moments: Moments, pattern: Pattern, cone: GramCone): void {
  const sparse = cone === "sos" ? { ...pattern, coupled: undefined } : pattern;
  const deferred: Monomial[][] = [];
  for (const patch of pattern.patches) {
    for (const equality of patch.equalities ?? []) addEquality(moments, sparse, patch, equality);
    for (const weight of [Polynomial.ONE, ...(patch.inequalities ?? [])]) {
      for (const basis of blockBases(sparse, patch, weight.degree)) {
        if (cone === "sos") addLocalizing(moments, weight, fullBasis(sparse, patch, weight, basis), cone);
        else if (sparse.coupled && weight === Polynomial.ONE) deferred.push(basis);
        else addLocalizing(moments, weight, asPolynomials(basis), cone, pairing(basis, sparse.coupled));
      }
    }
  }
  addMomentMinors(moments, deferred, cone);
}

export function asPolynomials(monomials: readonly Monomial[]): Polynomial[] {
  return monomials.map((monomial) => Polynomial.monomial(monomial));
}

function addEquality(moments: Moments, pattern: Pattern, patch: Patch, equality: Polynomial): void {
  for (const multiplier of invariants(pattern, patch, patch.degree - equality.degree)) {
    // The conjugate multiplier gives the conjugate equation.
    if (compareMonomials(multiplier, conjugateMonomial(multiplier)) > 0) continue;
    if (multiplier.length + equality.degree <= (pattern.givenDegree ?? -1)) continue;
    addVanishing(moments, equality, Polynomial.monomial(multiplier));
  }
}

/** The multipliers of an equality. */
function invariants({ coupled, symmetry }: Pattern, { variables }: Patch, degree: number): Monomial[] {
  return monomialsUpTo(variables, degree, coupled).filter((monomial) => !symmetry?.(monomial));
}

/** The bases of the diagonal blocks of a weight's localizing matrix, each by rising degree. */
function blockBases(pattern: Pattern, patch: Patch, weightDegree: number): Monomial[][] {
  const half = Math.floor((patch.degree - weightDegree) / 2);
  const monomials = monomialsUpTo(patch.variables, half, pattern.coupled);
  const classes: Monomial[][] = [];
  for (const monomial of monomials) {
    const kind = pattern.symmetry?.(monomial) ?? 0;
    if (kind >= 0) (classes[kind] ??= []).push(monomial);
  }
  const given = pattern.givenDegree ?? -1;
  return classes.filter((basis) => weightDegree + 2 * basis[basis.length - 1].length > given);
}

/** The basis of a semidefinite block. The invariant one is made real, and rid of the patch's equalities. */
function fullBasis(pattern: Pattern, patch: Patch, weight: Polynomial, basis: Monomial[]): Polynomial[] {
  if (basis[0].length > 0) return asPolynomials(basis);
  const inPatch = (polynomial: Polynomial): boolean =>
    polynomial.variables().every((variable) => patch.variables.includes(variable));
  const degree = basis[basis.length - 1].length;
  const equalities = (patch.equalities ?? []).filter((h) => h.degree <= degree && inPatch(h));
  if (equalities.length === 0 || !inPatch(weight)) return realBasis(basis, []);
  const relations = equalities.flatMap((equality) =>
    realBasis(invariants(pattern, patch, degree - equality.degree), []).map((m) => equality.times(m)),
  );
  return realBasis(basis, relations);
}

function pairing(
  basis: Monomial[],
  coupled?: Coupling,
): ((row: number, column: number) => boolean) | undefined {
  if (!coupled) return undefined;
  return (row, column) =>
    multiplyMonomials(basis[row], conjugateMonomial(basis[column])).every((variable, k, variables) =>
      variables.slice(0, k).every((earlier) => earlier === variable || coupled(earlier, variable)),
    );
}
