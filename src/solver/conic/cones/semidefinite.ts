import type { Kernels } from "../../../linalg/kernels.js";
import type { Workspace } from "../../../linalg/workspace.js";
import type { SparseMatrix, SparsePattern } from "../../../linalg/sparse.js";
import { type ConeBlock, matrixOrder } from "../../program.js";
import { blockSupports, type Cone, type ScaledStep, shortfall } from "./cone.js";
import { MatrixHessian } from "./matrix-hessian.js";
import {
  addToDiagonal,
  diagonalRow,
  divideByPoint,
  type MatrixBlock,
  pack,
  unpack,
  unpackMoved,
} from "./packed-matrix.js";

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
  readonly takesAnyOrder: boolean = true;
  private readonly blocks: readonly ScaledBlock[];
  private readonly createHessian: () => MatrixHessian;
  /** Made at its first use, once the supports are in their final order. */
  private hessian: MatrixHessian | undefined;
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
    this.supports = blockSupports(rows, blocks, columns).supports;
    this.createHessian = () => new MatrixHessian(space, rows, this.blocks, this.supports, columns);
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
    const hessian = (this.hessian ??= this.createHessian());
    let slot = 0;
    this.blocks.forEach(({ qAdjoint, order }, k) => {
      this.kernels.multiplyAdjoint(this.a.byteOffset, qAdjoint, qAdjoint, order, false);
      slot = hessian.add(k, this.a, this.b, values, slots, slot);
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
      addToDiagonal(c, order, target);
      divideByPoint(block, lambda, c);
      for (let i = 0; i < order; i++) c[2 * i * (order + 1)] -= lambda[diagonalRow(block, i)];
      pack(block, c, out);
    }
  }

  /** The products are the eigenvalues of S∘Z. A block with none too small is left alone, which spares finding them. */
  recentre(lambda: Float64Array, step: ScaledStep, length: number, target: number, out: Float64Array): void {
    const { a, b, c, kernels } = this;
    for (const block of this.blocks) {
      const { order, start, size } = block;
      const numbers = 2 * order * order;
      unpackMoved(block, lambda, step.scaledS, length, a);
      unpackMoved(block, lambda, step.scaledZ, length, b);
      kernels.multiplyAdjoint(c.byteOffset, a.byteOffset, b.byteOffset, order, false);
      kernels.adjoint(a.byteOffset, c.byteOffset, order);
      let squares = 0;
      for (let at = 0; at < numbers; at++) {
        a[at] = c[at] = (c[at] + a[at]) / 2;
        squares += c[at] * c[at];
      }
      addToDiagonal(a, order, -shortfall(0, target));
      if (kernels.cholesky(a.byteOffset, order)) {
        out.fill(0, start, start + size);
        continue;
      }
      // Made definite, its singular values are its eigenvalues, and its rows become their vectors.
      const shift = 2 * Math.sqrt(squares);
      addToDiagonal(c, order, shift);
      kernels.orthogonalizeRows(c.byteOffset, order, a.byteOffset);
      kernels.adjoint(b.byteOffset, c.byteOffset, order);
      for (let i = 0; i < order; i++) {
        const factor = shortfall(Math.sqrt(a[i]) - shift, target) / a[i];
        for (let at = 2 * i * order; at < 2 * (i + 1) * order; at++) c[at] *= factor;
      }
      kernels.adjoint(a.byteOffset, c.byteOffset, order);
      kernels.multiplyAdjoint(c.byteOffset, a.byteOffset, b.byteOffset, order, false);
      divideByPoint(block, lambda, c);
      pack(block, c, out);
    }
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
    addToDiagonal(this.a, block.order, shift);
    return this.kernels.cholesky(this.a.byteOffset, block.order) !== 0;
  }

  private allows(block: ScaledBlock, lambda: Float64Array, v: Float64Array, step: number): boolean {
    unpackMoved(block, lambda, v, step, this.a);
    return this.kernels.cholesky(this.a.byteOffset, block.order) !== 0;
  }
}
