import { InputError, type InputPlace } from "./input-error.js";

/** The most that an input may hold. Each is well above real use; docs/formats.md lists them. */
export const limits = {
  fileBytes: 256 * 2 ** 20,
  /** Of one table or list: buses, branches, offers. */
  rows: 2_000_000,
  /** Of the piecewise cost of a generator in a network. */
  costPoints: 1000,
  /** Of one table or matrix. */
  cells: 20_000_000,
  /** A leap year of hours. */
  periods: 8784,
  /** Units times periods, in a market. */
  unitPeriods: 500_000,
  /** Identical units that one offer stands for. */
  count: 10_000,
  /** Brackets within brackets. */
  nesting: 100,
  /** Of a cost or of a polynomial problem. */
  degree: 40,
  /** Of any finite number, so that its square and its products stay finite. */
  magnitude: 1e100,
} as const;

/** Refuses `amount` of `what` (a plural, such as "rows") where it is past `limit`. */
export function checkLimit(amount: number, limit: number, what: string, place?: InputPlace): void {
  if (amount > limit) {
    throw new InputError(`too many ${what}: the limit is ${limit}`, place);
  }
}
