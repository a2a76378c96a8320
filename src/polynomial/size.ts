import { InputError } from "../core/input-error.js";
import { sumOf } from "../core/sum.js";
import type { ProgramSize } from "../solver/program.js";
import type { GramCone } from "./blocks.js";
import { countMonomials } from "./monomial.js";

/** The solver's factor lives in WebAssembly memory, which ends at 4 GB. */
export const MEMORY_LIMIT_BYTES: number = 4e9;

/** A row takes about as long in an iteration as this many operations of a dense factorization (fitted on `sdp`). */
const OPERATIONS_PER_ROW = 2e4;
const BYTES_PER_ROW = 1000;
const BYTES_PER_COEFFICIENT = 150;
const BYTES_PER_DENSE_ENTRY = 40;

/** A tally of what a program would hold, made without building it. */
export class SizeEstimate implements ProgramSize {
  variables: number = 0;
  constraints: number = 0;
  cones: number = 0;
  /** In rows that are far longer than the usual few terms. */
  coefficients: number = 0;
  /** Entries of the dense blocks in the solver's linear system. */
  denseEntries: number = 0;

  private blockOperations: number = 0;

  /** The work of one iteration of the solver, roughly. */
  get operations(): number {
    return OPERATIONS_PER_ROW * this.constraints + this.blockOperations;
  }

  /** The memory needed to build and solve it, roughly. */
  get bytes(): number {
    return (
      BYTES_PER_ROW * (this.variables + this.constraints) +
      BYTES_PER_COEFFICIENT * this.coefficients +
      BYTES_PER_DENSE_ENTRY * this.denseEntries
    );
  }

  get fits(): boolean {
    return this.bytes <= MEMORY_LIMIT_BYTES;
  }

  /** Counts `copies` localizing matrices of that order, with every minor. */
  addBlock(order: number, cone: GramCone, copies: number = 1, hermitian: boolean = false): void {
    if (copies === 0) return;
    const pairs = (order * (order - 1)) / 2;
    const offRows = hermitian ? 2 : 1;
    if (order <= 1) this.constraints += copies * order;
    else if (cone === "dsos") this.constraints += copies * (order + 2 * offRows * pairs);
    else if (cone === "sdsos") {
      this.constraints += copies * (2 + offRows) * pairs;
      this.cones += copies * pairs;
    } else {
      const rows = order + offRows * pairs;
      this.constraints += copies * rows;
      this.cones += copies;
      this.denseEntries += (copies * rows * rows) / 2;
      this.blockOperations += copies * rows ** 3;
    }
  }

  /** Refuses a program that would not fit. `advice` names a cheaper choice. */
  requireFit(request: string, advice: string): void {
    if (this.fits) return;
    throw new InputError(
      `${request} would need about ${round(this.variables)} variables, ${round(this.constraints)} constraints ` +
        `and ${round(this.bytes / 1e9)} GB, and the limit is ${MEMORY_LIMIT_BYTES / 1e9} GB; ${advice}`,
    );
  }
}

function round(value: number): string {
  if (!Number.isFinite(value)) return "1e308";
  return value < 1e12 ? Number(value.toPrecision(2)).toLocaleString("en-US") : value.toExponential(0);
}

/** How many constraints there are of one degree. */
type DegreeCount = readonly [degree: number, copies: number];

/** What the size of a dense hierarchy depends on. */
export interface DenseShape {
  /** How many real variables there are. */
  readonly variables: number;
  /** The largest degree of a moment. */
  readonly degree: number;
  readonly inequalities: readonly DegreeCount[];
  readonly equalities: readonly DegreeCount[];
}

/** Counts the dense hierarchy in closed form. The rows of a semidefinite block are counted before any reduction. */
export function estimateDense(shape: DenseShape, cone: GramCone): SizeEstimate {
  const size = new SizeEstimate();
  const count = (degree: number): number => countMonomials(shape.variables, degree);
  size.addBlock(count(Math.floor(shape.degree / 2)), cone);
  for (const [degree, copies] of shape.inequalities) {
    size.addBlock(count(Math.floor((shape.degree - degree) / 2)), cone, copies);
  }
  const rows = sumOf(shape.equalities, ([degree, copies]) => copies && copies * count(shape.degree - degree));
  size.constraints += rows;
  // Multiples of the equalities share their moments, so they fill the factor: 4 bytes for each pair of rows.
  if (shape.degree > 2) size.denseEntries += (4 * rows * rows) / BYTES_PER_DENSE_ENTRY;
  size.variables += count(shape.degree) - 1;
  return size;
}
