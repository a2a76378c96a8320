import type { Kernels } from "../../../linalg/kernels.js";
import type { Workspace } from "../../../linalg/workspace.js";
import type { SparseMatrix, SparsePattern } from "../../../linalg/sparse.js";
import { type ConeBlock, matrixOrder } from "../../program.js";
import { blockSupports, type Cone, type ScaledStep } from "./cone.js";
import { MatrixHessian } from "./matrix-hessian.js";
import { diagonalRow, type MatrixBlock, pack, unpack } from "./packed-matrix.js";

/** Bisection gives up below the first, and ends within the second share of the step: far less than is held back. */
const NO_STEP = 1e-12;
const STEP_PRECISION = 1e-3;

interface ScaledBlock extends MatrixBlock {
  /** The addresses of Q and Qᴴ. */
  readonly q: number;
  readonly qAdjoint: number;
}

/**
 * Blocks that are positive semidefinite matrices, real or Hermitian. W⁻ᵀ(S) = Q·S·Qᴴ, where for the Cholesky
 * factors of S and Z and the singular values Lzᴴ·Ls = U·Λ·Vᴴ, Q = Λ^(−½)·Uᴴ·Lzᴴ. Then λ is the diagonal Λ.
 */
export class SemidefiniteCones implements Cone {
  readonly degree: number;
  readonly supports: SparsePattern;
  private readonly blocks: readonly ScaledBlock[];
  private readonly hessian: MatrixHessian;
  private readonly kernels: Kernels;
  /** Scratch matrices of the largest order. */
  private readonly a: Float64Array;
  private readonly b: Float64Array;
  private readonly c: Float64Array;

  constructor(space: Workspace, rows: SparseMatrix, blocks: readonly ConeBlock[], columns: number) {
    const orders = blocks.map(matrixOrder);
    const largest = 2 * orders.reduce((most, order) => Math.max(most, order), 0) ** 2;
    const scalings = orders.reduce((sum, order) => sum + 4 * order * order, 0);
    this.kernels = space.kernels;
    this.a = space.reals(largest);
    this.b = space.reals(largest);
    this.c = space.reals(largest);
    let address = space.reals(scalings).byteOffset;
    this.blocks = blocks.map(({ kind, start, size }, k) => {
      const bytes = 16 * orders[k] ** 2;
      address += 2 * bytes;
      return {
        start,
        size,
        order: orders[k],
        complex: kind === "hermitian",
        q: address - 2 * bytes,
        qAdjoint: address - bytes,
      };
    });
    this.degree = orders.reduce((sum, order) => sum + order, 0);
    const { supports, positions } = blockSupports(rows, blocks, columns);
    this.supports = supports;
    this.hessian = new MatrixHessian(rows, this.blocks, supports, positions);
  }

  addUnit(v: Float64Array, amount: number): void {
    for (const block of this.blocks) for (let i = 0; i < block.order; i++) v[diagonalRow(block, i)] += amount;
  }

  moveInside(v: Float64Array, margin: number): void {
    for (const block of this.blocks) {
      let shift = 0;
      while (shift < Infinity && !this.isDefinite(block, v, shift - margin)) shift = 1.5 * shift || margin;
      for (let i = 0; i < block.order; i++) v[diagonalRow(block, i)] += shift;
    }
  }

  scale(s: Float64Array, z: Float64Array, lambda: Float64Array): boolean {
    const { kernels, c } = this;
    const [first, second, third] = [this.a.byteOffset, this.b.byteOffset, c.byteOffset];
    for (const block of this.blocks) {
      const { order, q, qAdjoint } = block;
      unpack(block, s, this.a);
      unpack(block, z, this.b);
      if (!kernels.cholesky(first, order) || !kernels.cholesky(second, order)) return false;
      kernels.adjoint(q, first, order);
      kernels.adjoint(qAdjoint, second, order);
      kernels.multiplyAdjoint(third, q, qAdjoint, order, false);
      // The rows of Lsᴴ·Lz become those of Λ·Uᴴ.
      kernels.orthogonalizeRows(third, order, first);
      for (let i = 0; i < order; i++) {
        const singular = Math.sqrt(this.a[i]);
        const factor = 1 / (singular * Math.sqrt(singular));
        lambda[diagonalRow(block, i)] = singular;
        for (let at = 2 * i * order; at < 2 * (i + 1) * order; at++) c[at] *= factor;
      }
      kernels.multiplyAdjoint(q, third, second, order, false);
      kernels.adjoint(qAdjoint, q, order);
    }
    return true;
  }

  scalePrimal(v: Float64Array, out: Float64Array): void {
    for (const block of this.blocks) this.transform(block, block.q, v, out);
  }

  unscaleDual(v: Float64Array, out: Float64Array): void {
    for (const block of this.blocks) this.transform(block, block.qAdjoint, v, out);
  }

  addHessian(values: Float64Array, slots: Int32Array): void {
    let slot = 0;
    this.blocks.forEach(({ qAdjoint, order }, k) => {
      this.kernels.multiplyAdjoint(this.a.byteOffset, qAdjoint, qAdjoint, order, false);
      slot = this.hessian.add(k, this.a, values, slots, slot);
    });
  }

  /** By bisection on Cholesky tests. Most blocks pass the first test, which is cheaper than an eigenvalue. */
  maxStep(lambda: Float64Array, v: Float64Array, limit: number): number {
    let step = limit;
    for (const block of this.blocks) {
      if (this.allows(block, lambda, v, step)) continue;
      do step /= 2;
      while (step > NO_STEP && !this.allows(block, lambda, v, step));
      for (let more = step / 2; more > STEP_PRECISION * step; more /= 2) {
        if (this.allows(block, lambda, v, step + more)) step += more;
      }
    }
    return step;
  }

  correct(lambda: Float64Array, step: ScaledStep, target: number, weight: number, out: Float64Array): void {
    const { a, b, c } = this;
    for (const block of this.blocks) {
      const { order } = block;
      unpack(block, step.scaledS, a, -weight);
      unpack(block, step.scaledZ, b);
      this.kernels.multiplyAdjoint(c.byteOffset, a.byteOffset, b.byteOffset, order, false);
      for (let i = 0; i < order; i++) {
        const own = lambda[diagonalRow(block, i)];
        for (let j = 0; j < i; j++) {
          const inverse = 1 / (own + lambda[diagonalRow(block, j)]);
          const below = 2 * (i * order + j);
          const above = 2 * (j * order + i);
          c[below] = (c[below] + c[above]) * inverse;
          c[below + 1] = (c[below + 1] - c[above + 1]) * inverse;
        }
        c[2 * i * (order + 1)] = (c[2 * i * (order + 1)] + target) / own - own;
      }
      pack(block, c, out);
    }
  }

  /** It would take an eigenvalue decomposition of each block, which costs more than the step gains. */
  recentre(
    _lambda: Float64Array,
    _step: ScaledStep,
    _length: number,
    _target: number,
    out: Float64Array,
  ): void {
    for (const { start, size } of this.blocks) out.fill(0, start, start + size);
  }

  /** out = M·V·Mᴴ for the matrix at this address. */
  private transform(block: ScaledBlock, matrix: number, v: Float64Array, out: Float64Array): void {
    const { a, b, kernels } = this;
    unpack(block, v, a);
    kernels.multiplyAdjoint(b.byteOffset, matrix, a.byteOffset, block.order, false);
    kernels.multiplyAdjoint(a.byteOffset, b.byteOffset, matrix, block.order, true);
    pack(block, a, out);
  }

  private isDefinite(block: ScaledBlock, v: Float64Array, shift: number): boolean {
    unpack(block, v, this.a);
    for (let i = 0; i < block.order; i++) this.a[2 * i * (block.order + 1)] += shift;
    return this.kernels.cholesky(this.a.byteOffset, block.order) !== 0;
  }

  private allows(block: ScaledBlock, lambda: Float64Array, v: Float64Array, step: number): boolean {
    unpack(block, v, this.a, step);
    for (let i = 0; i < block.order; i++) this.a[2 * i * (block.order + 1)] += lambda[diagonalRow(block, i)];
    return this.kernels.cholesky(this.a.byteOffset, block.order) !== 0;
  }
}
