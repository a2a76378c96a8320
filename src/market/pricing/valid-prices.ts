import { powerOfTwo } from "../../core/power-of-two.js";
import type { Run } from "../../core/run.js";
import { sumOf } from "../../core/sum.js";
import { arbitraryWeight, type DualFace, type Form, type Shift } from "../../solver/duals/dual-face.js";
import type { Row } from "../../solver/model.js";
import type { Problem } from "../model/problem.js";

export type Cut = Form & { readonly most: number };

/**
 * For conditions on valid prices that are too many to state at the outset: some that a shift breaks, if any, by more
 * than `tolerance` times their largest coefficient.
 */
export type LazyConditions = (shift: Shift, tolerance: number) => Promise<Cut[]>;

/** The linear programs gave out, or the run has ended. */
export class SearchEnded extends Error {}

/** Prices that differ by less than this, in price units, are one price. */
const SAME = 1e-7;
/** Twice what the linear programs may break a condition by, in price units. */
const BROKEN = 2e-9;
/** A shift this large, in price units, that breaks no condition shows that there is no limit. */
const FAR = 1e6;
const MAX_ROUNDS = 300;
/** How long the search may go on after the run has ended: a result needs its prices. */
const GRACE_SECONDS = 2;

/** 1 $/MWh, or more where offers are far above the usual figures, as in a currency of small units. */
export function priceUnit({ resources }: Problem): number {
  const offers = resources.flatMap((resource) => resource.offerPrices().map(Math.abs));
  const sizes = Float64Array.from(offers.filter((offer) => offer > 0)).sort();
  return Math.max(1, powerOfTwo(sizes[(sizes.length - 1) >> 1] / 100));
}

export function valueOf({ rows, values }: Form, shift: Shift): number {
  return rows.reduce((sum, row, k) => sum + values[k] * shift(row), 0);
}

/** Σ weight·form, with each row once. */
export function sumOfForms(forms: readonly Form[], weight: (position: number) => number): Form {
  const sums = new Map<Row, number>();
  forms.forEach(({ rows, values }, position) => {
    const scale = weight(position);
    rows.forEach((row, k) => sums.set(row, (sums.get(row) ?? 0) + scale * values[k]));
  });
  return { rows: [...sums.keys()], values: [...sums.values()] };
}

function times({ rows, values }: Form, scale: number): Form {
  return { rows, values: values.map((value) => scale * value) };
}

function meanOf(shifts: readonly Shift[]): Shift {
  return (row) => sumOf(shifts, (shift) => shift(row)) / shifts.length;
}

/** The polyhedron of valid prices, as shifts from one valid choice. */
export class ValidPrices {
  /** A point of the polyhedron, which has shrunk with every `pin` and `settle`. */
  point: Shift = () => 0;
  /** The prices that may still differ from the point, each as a sum of duals. */
  open: Form[] = [];
  /** The rows that hold a bound from a pin. */
  private readonly pinned: Set<Row> = new Set();
  private readonly graceEnds: number;

  constructor(
    private readonly face: DualFace,
    private readonly run: Run,
    private readonly lazy?: LazyConditions,
  ) {
    this.graceEnds = run.elapsedSeconds + GRACE_SECONDS;
  }

  /** The shift at which a form is least, if there is one. */
  async minimize(form: Form): Promise<Shift | undefined> {
    const tolerance = BROKEN * this.face.unit;
    const added = new Set<string>();
    const brokenBy = async (shift: Shift): Promise<Cut[]> => this.lazy?.(shift, tolerance) ?? [];
    let ties: Shift[] = [];
    for (let round = 0; round < MAX_ROUNDS; round++) {
      if ((await this.run.shouldStop()) && this.run.elapsedSeconds > this.graceEnds) break;
      const shift = this.face.minimize(form, this.run.withGrace(GRACE_SECONDS));
      if (shift === "unbounded" && !this.lazy) return undefined;
      const tried = shift === "unbounded" ? this.farOut(form) : shift;
      if (typeof tried === "string") break;
      // The solver's own point can break a cut that it holds only by its tolerance.
      const cuts = (await brokenBy(tried)).filter((cut) => !added.has(JSON.stringify(cut)));
      if (cuts.length === 0) return shift === "unbounded" ? undefined : tried;
      // Where the form is flat along a curved boundary, every vertex lies outside it, but their mean soon lies within.
      ties = [
        ...ties.filter((tie) => Math.abs(valueOf(form, tie) - valueOf(form, tried)) <= tolerance),
        tried,
      ];
      const mean = meanOf(ties);
      if (ties.length > 1 && (await brokenBy(mean)).length === 0)
        return shift === "unbounded" ? undefined : mean;
      this.face.addLimits(cuts);
      for (const cut of cuts) added.add(JSON.stringify(cut));
    }
    throw new SearchEnded();
  }

  /** The least (−1) or the greatest (1) shift of one price. */
  extreme(price: Form, side: 1 | -1): Promise<Shift | undefined> {
    return this.minimize(times(price, -side));
  }

  /** Keeps only the points at which a form is as low as at `shift`. */
  settle(form: Form, shift: Shift): void {
    this.face.addLimits([{ ...form, most: valueOf(form, shift) }]);
    this.point = shift;
  }

  /** Keeps only the points at which a price is as at `at`: a point, or a valid shift of that price alone. */
  async pin(price: Form, at: Shift | number): Promise<void> {
    const value = typeof at === "number" ? at : valueOf(price, at);
    if (price.rows.length === 1) {
      this.face.confine(price.rows[0], value / price.values[0], value / price.values[0]);
      this.pinned.add(price.rows[0]);
    } else
      this.face.addLimits([
        { ...price, most: value },
        { ...times(price, -1), most: -value },
      ]);
    this.open = this.open.filter((other) => other !== price);
    this.point = typeof at === "number" ? ((await this.extreme(price, 1)) ?? this.point) : at;
  }

  /**
   * Drops from `open` the prices that have one value. A form with unrelated weights is constant only if each of
   * its prices is, so a few programs settle them all. Close to the point, every form has a least value.
   */
  async dropUnique(): Promise<void> {
    const { point } = this;
    const { unit } = this.face;
    const rows = this.openRows();
    for (const row of rows) this.face.confine(row, point(row) - unit, point(row) + unit);
    let still = this.open;
    for (let side = 1, calm = 0; calm < 2 && still.length > 0; side = -side) {
      const shift = (await this.minimize(sumOfForms(still, (k) => side * arbitraryWeight(k)))) ?? point;
      const move: Shift = (row) => shift(row) - point(row);
      const unmoved = still.filter((price) => Math.abs(valueOf(price, move)) <= SAME * unit);
      calm = unmoved.length === still.length ? calm + 1 : 0;
      still = unmoved;
    }
    const unique = new Set(still);
    this.open = this.open.filter((price) => !unique.has(price));
    for (const row of rows) this.face.confine(row, -Infinity, Infinity);
  }

  private openRows(): Row[] {
    const rows = new Set<Row>();
    for (const price of this.open) for (const row of price.rows) if (!this.pinned.has(row)) rows.add(row);
    return [...rows];
  }

  private farOut(form: Form): ReturnType<DualFace["minimize"]> {
    const rows = this.openRows();
    for (const row of rows) this.face.confine(row, -FAR * this.face.unit, FAR * this.face.unit);
    const shift = this.face.minimize(form);
    for (const row of rows) this.face.confine(row, -Infinity, Infinity);
    return shift;
  }
}
