// Dense square complex matrices of order n, stored by rows. One SIMD register holds one complex number.
import { addProduct, at, int, laneSum, real } from "./memory";

function entry(matrix: usize, n: i32, row: i32, column: i32): usize {
  return matrix + ((<usize>(row * n + column)) << 4);
}

function swapped(value: v128): v128 {
  return v128.shuffle<f64>(value, value, 1, 0);
}

/** Σ a·conj(b), from the lane-wise sums of a·b and of swapped(a)·b. */
function finishProduct(straight: v128, crossed: v128): v128 {
  return f64x2(laneSum(straight), f64x2.extract_lane(crossed, 0) - f64x2.extract_lane(crossed, 1));
}

/** Σ a[k]·conj(b[k]) over `count` entries. */
function inner(a: usize, b: usize, count: i32): v128 {
  let straight = f64x2.splat(0);
  let crossed = straight;
  for (let k: usize = 0, end = (<usize>count) << 4; k < end; k += 16) {
    const left = v128.load(a + k);
    const right = v128.load(b + k);
    straight = addProduct(straight, left, right);
    crossed = addProduct(crossed, swapped(left), right);
  }
  return finishProduct(straight, crossed);
}

/** out = A·Bᴴ, or only its lower triangle. */
export function multiplyAdjoint(out: usize, a: usize, b: usize, n: i32, lowerOnly: bool): void {
  const bytes = (<usize>n) << 4;
  for (let i = 0; i < n; i++) {
    const row = entry(a, n, i, 0);
    const end = lowerOnly ? i + 1 : n;
    for (let j = 0; j < end; j += 2) {
      const next = min(j + 1, end - 1);
      const b0 = entry(b, n, j, 0);
      const b1 = entry(b, n, next, 0);
      let straight0 = f64x2.splat(0), crossed0 = straight0, straight1 = straight0, crossed1 = straight0; // prettier-ignore
      for (let k: usize = 0; k < bytes; k += 16) {
        const left = v128.load(row + k);
        const turned = swapped(left);
        straight0 = addProduct(straight0, left, v128.load(b0 + k));
        crossed0 = addProduct(crossed0, turned, v128.load(b0 + k));
        straight1 = addProduct(straight1, left, v128.load(b1 + k));
        crossed1 = addProduct(crossed1, turned, v128.load(b1 + k));
      }
      v128.store(entry(out, n, i, j), finishProduct(straight0, crossed0));
      v128.store(entry(out, n, i, next), finishProduct(straight1, crossed1));
    }
  }
}

/**
 * Adds weight·T·B·T to the lower triangle of `out`, for a Hermitian T. B is the Hermitian matrix whose inner product
 * with any other is that one's number at `place`: twice the index of an entry, plus 1 for its imaginary part.
 */
function addCongruence(out: usize, t: usize, n: i32, place: i32, weight: f64): void {
  // B = β·e_k·e_lᵀ + its adjoint, so (TBT)_ij = u_i·T_lj + v_i·T_kj with u = β·T_·k and v = conj β·T_·l.
  const k = (place >> 1) / n;
  const l = (place >> 1) - k * n;
  const half = weight / 2;
  const rowK = entry(t, n, k, 0);
  const rowL = entry(t, n, l, 0);
  for (let i = 0; i < n; i++) {
    let u = v128.load(entry(t, n, i, k));
    let v = v128.load(entry(t, n, i, l));
    u = place & 1 ? f64x2.mul(swapped(u), f64x2(-half, half)) : f64x2.mul(u, f64x2.splat(half));
    v = place & 1 ? f64x2.mul(swapped(v), f64x2(half, -half)) : f64x2.mul(v, f64x2.splat(half));
    const uRe = v128.shuffle<f64>(u, u, 0, 0);
    const vRe = v128.shuffle<f64>(v, v, 0, 0);
    const uIm = v128.shuffle<f64>(u, f64x2.neg(u), 1, 3);
    const vIm = v128.shuffle<f64>(v, f64x2.neg(v), 1, 3);
    for (let j: usize = 0, row = entry(out, n, i, 0), end = (<usize>i) << 4; j <= end; j += 16) {
      const left = v128.load(rowL + j);
      const right = v128.load(rowK + j);
      const straight = addProduct(addProduct(v128.load(row + j), uRe, left), vRe, right);
      v128.store(row + j, f64x2.add(straight, swapped(addProduct(f64x2.mul(uIm, left), vIm, right))));
    }
  }
}

/**
 * out[b − first] = ⟨G_b, T·G_last·T⟩ for each b from `first` to `last`. G_b is the sum of weights[p] times the matrix B
 * of places[p], for p from starts[b] to starts[b + 1] − 1. `product` is scratch space.
 */
export function congruenceProducts(
  out: usize,
  t: usize,
  n: i32,
  product: usize,
  starts: usize,
  places: usize,
  weights: usize,
  first: i32,
  last: i32,
): void {
  memory.fill(product, 0, (<usize>(n * n)) << 4);
  for (let p = int(starts, last); p < int(starts, last + 1); p++)
    addCongruence(product, t, n, int(places, p), real(weights, p));
  for (let b = first, p = int(starts, first); b <= last; b++) {
    let sum: f64 = 0;
    for (const end = int(starts, b + 1); p < end; p++)
      sum += real(weights, p) * real(product, int(places, p));
    store<f64>(at(out, b - first), sum);
  }
}

/** out = Aᴴ */
export function adjoint(out: usize, a: usize, n: i32): void {
  const conjugate = f64x2(1, -1);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < n; j++)
      v128.store(entry(out, n, j, i), f64x2.mul(v128.load(entry(a, n, i, j)), conjugate));
  }
}

/** Overwrites the Hermitian A, given by its lower triangle, with L such that A = L·Lᴴ. False unless A is definite. */
export function cholesky(a: usize, n: i32): bool {
  for (let i = 0; i < n; i++) {
    const row = entry(a, n, i, 0);
    for (let j = 0; j <= i; j++) {
      const rest = f64x2.sub(v128.load(entry(a, n, i, j)), inline.always(inner(row, entry(a, n, j, 0), j)));
      if (j < i) {
        v128.store(entry(a, n, i, j), f64x2.div(rest, v128.load64_splat(entry(a, n, j, j))));
      } else {
        const pivot = f64x2.extract_lane(rest, 0);
        if (!(pivot > 0)) return false;
        v128.store(entry(a, n, i, i), f64x2(sqrt(pivot), 0));
      }
    }
    for (let j = i + 1; j < n; j++) v128.store(entry(a, n, i, j), f64x2.splat(0));
  }
  return true;
}

/** Rotates rows p and q, of squared lengths at `lengthP` and `lengthQ`, until orthogonal. Returns their cosine². */
function rotate(p: usize, q: usize, n: i32, lengthP: usize, lengthQ: usize): f64 {
  const product = inline.always(inner(p, q, n));
  const squared = laneSum(f64x2.mul(product, product));
  const cosineSquared = squared / (load<f64>(lengthP) * load<f64>(lengthQ));
  if (!(cosineSquared > 1e-28)) return 0;
  // t·|product| is the tangent of the angle.
  const half = 0.5 * (load<f64>(lengthQ) - load<f64>(lengthP));
  const t = 1 / (half + copysign(sqrt(half * half + squared), half));
  const c = 1 / sqrt(1 + t * t * squared);
  const cosine = f64x2.splat(c);
  const sineRe = f64x2.splat(c * t * f64x2.extract_lane(product, 0));
  const sineIm = f64x2.mul(f64x2.splat(c * t * f64x2.extract_lane(product, 1)), f64x2(1, -1));
  for (let k: usize = 0, end = (<usize>n) << 4; k < end; k += 16) {
    const x = v128.load(p + k);
    const y = v128.load(q + k);
    v128.store(p + k, addProduct(f64x2.sub(f64x2.mul(cosine, x), f64x2.mul(sineRe, y)), sineIm, swapped(y)));
    v128.store(q + k, addProduct(addProduct(f64x2.mul(cosine, y), sineRe, x), sineIm, swapped(x)));
  }
  store<f64>(lengthP, load<f64>(lengthP) - t * squared);
  store<f64>(lengthQ, load<f64>(lengthQ) + t * squared);
  return cosineSquared;
}

/**
 * One-sided Jacobi: turns A = U·Σ·Vᴴ into Σ·Vᴴ by unitary row operations, and leaves the squared singular
 * values in the real array `lengths`.
 */
export function orthogonalizeRows(a: usize, n: i32, lengths: usize): void {
  let worst: f64 = 1;
  for (let sweep = 0; ; sweep++) {
    for (let i = 0; i < n; i++) {
      store<f64>(
        lengths + ((<usize>i) << 3),
        f64x2.extract_lane(inner(entry(a, n, i, 0), entry(a, n, i, 0), n), 0),
      );
    }
    // Convergence is quadratic: after a sweep whose cosines were below 1e-7, they are at rounding level.
    if (worst < 1e-14 || sweep == 30) return;
    worst = 0;
    for (let p = 0; p < n; p++) {
      for (let q = p + 1; q < n; q++) {
        const lengthP = lengths + ((<usize>p) << 3);
        worst = max(
          worst,
          rotate(entry(a, n, p, 0), entry(a, n, q, 0), n, lengthP, lengths + ((<usize>q) << 3)),
        );
      }
    }
  }
}
