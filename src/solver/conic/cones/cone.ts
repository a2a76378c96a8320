import type { SparseMatrix, SparsePattern } from "../../../linalg/sparse.js";
import type { ConeBlock } from "../../program.js";

/** A direction in the scaled space, where s and z are both the point λ. */
export interface ScaledStep {
  /** W⁻ᵀ·Δs */
  readonly scaledS: Float64Array;
  /** W·Δz */
  readonly scaledZ: Float64Array;
}

/**
 * All the blocks of one kind of symmetric cone. Vectors span every row of the problem, and a cone touches only
 * its own rows. They all live in one workspace. W is the Nesterov-Todd scaling, with W⁻ᵀs = Wz = λ; ∘ is the cone's Jordan product, e its unit,
 * and λ \ v the u for which λ∘u = v.
 */
export interface Cone {
  /** ⟨e, e⟩ */
  readonly degree: number;
  /** For each block, the variables that its rows touch. */
  readonly supports: SparsePattern;
  /** Whether the variables of a support may be reordered before the first `addHessian`. */
  readonly takesAnyOrder?: boolean;
  /** v += amount·e */
  addUnit(v: Float64Array, amount: number): void;
  /** Moves each block of v into the cone, at least `margin`·e from its boundary. */
  moveInside(v: Float64Array, margin: number): void;
  /** Finds W and λ. False if s or z is not strictly inside. */
  scale(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean;
  /** out = W⁻ᵀ·v. The two may be the same array. */
  scalePrimal(v: Float64Array, out: Float64Array): void;
  /** out = W⁻¹·v. The two may be the same array. */
  unscaleDual(v: Float64Array, out: Float64Array): void;
  /** Adds Gᵀ(WᵀW)⁻¹G. `slots` has the place in `values` of each pair a ≥ b of each support, in that order. */
  addHessian(values: Float64Array, slots: Int32Array): void;
  /** The largest α ≤ limit for which λ + α·v stays in the cone. */
  maxStep(lambda: Float64Array, v: Float64Array, limit: number): number;
  /** Mehrotra's corrector: out = λ \ (target·e − weight·step.scaledS∘step.scaledZ) − λ. */
  correct(lambda: Float64Array, step: ScaledStep, target: number, weight: number, out: Float64Array): void;
  /** Gondzio's corrector: out = λ \ (what would bring the products near `target` after a step of `length`). */
  recentre(lambda: Float64Array, step: ScaledStep, length: number, target: number, out: Float64Array): void;
}

/** What a complementarity product lacks to lie within a factor of ten of the target. A large one is only eased. */
export function shortfall(product: number, target: number): number {
  if (product < 0.1 * target) return 0.1 * target - product;
  return product > 10 * target ? Math.max(10 * target - product, -10 * target) : 0;
}

/** The variables of each block, and for each entry of the blocks' rows its position among them. */
export function blockSupports(
  { starts, indices }: SparseMatrix,
  blocks: readonly ConeBlock[],
  columns: number,
): { supports: SparsePattern; positions: Int32Array } {
  const supportStarts = new Int32Array(blocks.length + 1);
  const variables = new Int32Array(indices.length);
  const positions = new Int32Array(indices.length);
  const lastSlot = new Int32Array(columns).fill(-1);
  let used = 0;
  for (let block = 0; block < blocks.length; block++) {
    const { start, size } = blocks[block];
    const first = used;
    for (let p = starts[start]; p < starts[start + size]; p++) {
      if (lastSlot[indices[p]] < first) {
        lastSlot[indices[p]] = used;
        variables[used++] = indices[p];
      }
      positions[p] = lastSlot[indices[p]] - first;
    }
    supportStarts[block + 1] = used;
  }
  return { supports: { starts: supportStarts, indices: variables }, positions };
}

/** The number of pairs a ≥ b within the lines of a pattern that are no longer than `longest`. */
export function pairCount({ starts }: SparsePattern, longest: number = Infinity): number {
  let pairs = 0;
  for (let line = 0; line < starts.length - 1; line++) {
    const length = starts[line + 1] - starts[line];
    if (length <= longest) pairs += (length * (length + 1)) / 2;
  }
  return pairs;
}
