import { kernelBase64 } from "./generated/kernel-bytes.js";

/** The exports of assembly/index.ts, which documents them. An array is passed as its `byteOffset`. */
export interface Kernels {
  bindFactor(table: number): void;
  loadEntries(values: number): void;
  beginFactor(shift: number, relativeShift: number, replacement: number, forceSigns: boolean): void;
  factorSlice(firstNode: number, entries: number): number;
  replacedPivots(): number;
  substitute(vector: number): void;
  multiplyAdjoint(out: number, a: number, b: number, order: number, lowerOnly: boolean): void;
  adjoint(out: number, a: number, order: number): void;
  cholesky(a: number, order: number): number;
  congruenceProducts(
    out: number,
    t: number,
    order: number,
    product: number,
    starts: number,
    places: number,
    weights: number,
    first: number,
    last: number,
  ): void;
  orthogonalizeRows(a: number, order: number, lengths: number): void;
  dot(a: number, b: number, length: number): number;
  maxNorm(a: number, length: number): number;
  combine(out: number, alpha: number, a: number, beta: number, b: number, length: number): void;
  multiplyEntries(out: number, a: number, b: number, from: number, to: number): void;
  multiplyRuns(out: number, runs: number, runCount: number, indices: number, values: number, x: number): void;
  boost(out: number, v: number, w: number, factors: number, edges: number, count: number): void;
  lorentzStep(
    u: number,
    v: number,
    determinants: number,
    edges: number,
    count: number,
    limit: number,
  ): number;
}

let compiled: WebAssembly.Module | undefined;

function bytesOf(text: string): Uint8Array<ArrayBuffer> {
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}

export function instantiateKernels(memory: WebAssembly.Memory): Kernels {
  compiled ??= new WebAssembly.Module(bytesOf(atob(kernelBase64)));
  return new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernels;
}
