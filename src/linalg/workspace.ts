import { InputError } from "../core/input-error.js";
import { instantiateKernels, type Kernels } from "./kernels.js";

interface Instance {
  readonly kernels: Kernels;
  readonly memory: WebAssembly.Memory;
  /** How much of the memory earlier users may have written. */
  dirtyBytes: number;
}

const PAGE_BYTES = 65536;
const MAX_BYTES = 65535 * PAGE_BYTES;
/** Kernels read up to three numbers past the end of an array, so zeros follow each one. */
const PADDING_BYTES = 32;
const MAX_ARRAYS = 128;

// A new memory costs more than a small solve, so small instances are kept for the next one.
const idle: Instance[] = [];
const MAX_IDLE = 6;
const MAX_IDLE_BYTES = 16 << 20;

/** The SIMD kernels with a memory of their own, from which arrays are cut. Its methods take only such arrays. */
export class Workspace {
  readonly kernels: Kernels;
  private instance: Instance | undefined;
  private readonly buffer: ArrayBuffer;
  private used: number = 0;

  /** The size is fixed. What is never touched costs nothing. */
  constructor(bytes: number) {
    const total = bytes + MAX_ARRAYS * 2 * PADDING_BYTES;
    if (total > MAX_BYTES) {
      throw new InputError(
        `the problem is too large: it needs ${(total / 1e9).toFixed(1)} GB in one block, and the limit is 4 GB`,
      );
    }
    const instance = takeIdle(total) ?? newInstance(total);
    new Uint8Array(instance.memory.buffer).fill(0, 0, instance.dirtyBytes);
    this.instance = instance;
    this.kernels = instance.kernels;
    this.buffer = instance.memory.buffer;
  }

  /** Zeros. */
  reals(length: number): Float64Array {
    return new Float64Array(this.buffer, this.reserve(8 * length), length);
  }

  /** Zeros. */
  integers(length: number): Int32Array {
    return new Int32Array(this.buffer, this.reserve(4 * length), length);
  }

  copyOf(content: Int32Array): Int32Array;
  copyOf(content: Float64Array): Float64Array;
  copyOf(content: Int32Array | Float64Array): Int32Array | Float64Array {
    const copy = content instanceof Int32Array ? this.integers(content.length) : this.reals(content.length);
    copy.set(content);
    return copy;
  }

  /** `a` must be a whole array, not part of one. */
  dot(a: Float64Array, b: Float64Array): number {
    return this.kernels.dot(a.byteOffset, b.byteOffset, a.length);
  }

  /** `a` must be a whole array. */
  maxNorm(a: Float64Array): number {
    return this.kernels.maxNorm(a.byteOffset, a.length);
  }

  /** out = alpha·a + beta·b, from entry `from` to the end of the shortest. Any of them may be the same array. */
  combine(
    out: Float64Array,
    alpha: number,
    a: Float64Array,
    beta: number,
    b: Float64Array,
    from: number = 0,
  ): void {
    const skip = 8 * from;
    const length = Math.min(out.length, a.length, b.length) - from;
    this.kernels.combine(
      out.byteOffset + skip,
      alpha,
      a.byteOffset + skip,
      beta,
      b.byteOffset + skip,
      length,
    );
  }

  /** Offers the memory for reuse. A workspace that is never released is simply collected. */
  release(): void {
    if (this.instance && this.buffer.byteLength <= MAX_IDLE_BYTES) {
      this.instance.dirtyBytes = this.used;
      idle.push(this.instance);
      if (idle.length > MAX_IDLE) idle.shift();
    }
    this.instance = undefined;
  }

  private reserve(bytes: number): number {
    const address = this.used;
    this.used += 16 * Math.ceil(bytes / 16) + PADDING_BYTES;
    return address;
  }
}

function takeIdle(bytes: number): Instance | undefined {
  const position = idle.findLastIndex(({ memory }) => memory.buffer.byteLength >= bytes);
  return position < 0 ? undefined : idle.splice(position, 1)[0];
}

/**
 * A memory never grows. That detaches its buffer, and once any buffer is detached V8 adds a check to every access of
 * every typed array, which costs an AC solve a tenth of its time.
 */
function newInstance(bytes: number): Instance {
  const pages = Math.ceil(bytes / PAGE_BYTES);
  // One that may be kept gets room for the next problem to be a little larger.
  const initial = bytes <= MAX_IDLE_BYTES ? 2 ** Math.ceil(Math.log2(pages)) : pages;
  const memory = new WebAssembly.Memory({ initial });
  return { kernels: instantiateKernels(memory), memory, dirtyBytes: 0 };
}
