import { checkLimit, limits } from "../../../core/limits.js";
import { sumOf } from "../../../core/sum.js";
import type { UnitInputByPeriod } from "../../../market/model/input.js";
import type { CostPoint } from "../../../network/network.js";
import { tidy } from "../../columns/measures.js";
import type { Row } from "../../text/row.js";
import { agreed, byPeriod, columnOf } from "./by-period.js";
import type { OfferTable } from "./offer-table.js";
import type { Offer, Step } from "./steps.js";

/** A unit's offer in each period, if it makes one. */
export type Offers = readonly (Offer | undefined)[];

export type UnitTerms = Omit<UnitInputByPeriod, "name" | "side" | "bus">;

const NUMBERS = (
  "count weight startupCost shutdownCost rampCost previousMw rampUpMw rampDownMw startupMw shutdownMw minUp " +
  "minDown initialPeriods minMvar maxMvar"
).split(" ");
const NUMBERS_BY_PERIOD = ["quadraticCost", "noLoadCost"];
const FLAGS = ["initiallyOn", "fastStart", "virtual"];
/** What a unit that is not `committable` does without. */
export const COMMITMENT_FIELDS = ["noLoadCost", "startupCost", "shutdownCost", "minUp", "minDown"];

interface Limits {
  readonly minMw: number;
  readonly maxMw: number;
  readonly available: boolean;
  readonly mustRun: boolean;
}

/** Turns the offers of one unit into its input. */
export class UnitReader {
  private readonly isWide: boolean;
  private readonly absent: Limits;

  constructor(private readonly table: OfferTable) {
    this.isWide = table.stepNumbers().length > 0;
    // A mere step that stays available at 0 MW needs no choice of on or off in any period.
    this.absent = { minMw: 0, maxMw: 0, available: this.readsOnlySteps(), mustRun: false };
  }

  read(offers: Offers): UnitTerms {
    const { table } = this;
    const made = offers.filter((offer) => offer !== undefined);
    const rows = made.flatMap((offer) => offer.rows);
    const isCommitted = this.isCommittable(offers);
    const present = (fields: readonly string[]): [string, string][] =>
      fields
        .filter((field) => isCommitted || !COMMITMENT_FIELDS.includes(field))
        .map((field): [string, string] => [field, COLUMNS.get(field) ?? field])
        .filter(([, column]) => table.has(column));
    const capacity = made.reduce((most, offer) => Math.max(most, this.capacityOf(offer)), 0);
    const once = (column: string): number | undefined => this.number(rows, column, capacity);
    const series = (column: string): (number | undefined)[] =>
      offers.map((offer) => offer && (this.number(offer.rows, column, capacity) ?? 0));
    const ramp = once("ramp_mw");
    const [onBefore, offBefore] = [once("periods_on_before"), once("periods_off_before")];
    const all = offers.map((offer) => (offer ? this.limitsOf(offer, isCommitted) : this.absent));
    const terms: UnitTerms = {
      minMw: byPeriod(all.map(({ minMw }) => minMw)),
      maxMw: byPeriod(all.map(({ maxMw }) => maxMw)),
      available: byPeriod(all.map(({ available }) => available)),
      mustRun: byPeriod(all.map(({ mustRun }) => mustRun)),
      ...costsOf(offers),
      ...(ramp !== undefined && { rampUpMw: ramp, rampDownMw: ramp }),
      ...((onBefore ?? offBefore) !== undefined && {
        initiallyOn: Number(onBefore) > 0,
        initialPeriods: onBefore || offBefore || undefined,
      }),
      ...(table.has("fuel") && { fuel: agreed(rows, "fuel", (row) => row.optionalText("fuel")) }),
      ...given(present(NUMBERS), once),
      ...given(present(NUMBERS_BY_PERIOD), (column) => byPeriod(series(column))),
      ...given(present(FLAGS), (column) => this.flag(rows, column)),
    };
    const { count = 1 } = terms;
    if (!Number.isInteger(count) || count < 0)
      throw rows[0].error("count", `must be a whole number, 0 or more, not ${count}`);
    checkLimit(count, limits.count, "units in one row", rows[0].place("count"));
    return terms;
  }

  /** Whether the table says nothing of a unit that would tie its periods together. */
  readsOnlySteps(): boolean {
    const ties = [
      ...[...NUMBERS, ...FLAGS].map(columnOf),
      "ramp_mw",
      "periods_on_before",
      "periods_off_before",
      "fuel",
    ];
    return !ties.some((column) => this.table.has(column));
  }

  isCommittable(offers: Offers): boolean {
    return (
      !this.table.has("committable") ||
      (this.flag(
        offers.flatMap((offer) => offer?.rows ?? []),
        "committable",
      ) ??
        true)
    );
  }

  private limitsOf(offer: Offer, isCommitted: boolean): Limits {
    const { rows } = offer;
    const capacity = this.capacityOf(offer);
    const share = this.number(rows, "availability", 1) ?? 1;
    // AEMO writes 0 for an output that is not fixed.
    const fixed = this.number(rows, "fixed_mw", capacity) || undefined;
    const minMw = fixed ?? this.number(rows, "min_mw", capacity) ?? 0;
    const maxMw = fixed ?? shareOf(capacity, share);
    const available = this.flag(rows, "available") ?? true;
    const isBound = fixed !== undefined || (!isCommitted && (minMw > 0 || maxMw < 0));
    return {
      minMw,
      maxMw,
      available,
      mustRun: available && (isBound || this.flag(rows, "must_run") === true),
    };
  }

  /** Beside steps that stand side by side, `max_mw` cuts the stack. */
  private capacityOf({ rows, steps }: Offer): number {
    const stack = steps.length === 1 ? steps[0].mw : tidy(sumOf(steps, ({ mw }) => mw));
    return this.isWide ? Math.min(stack, this.number(rows, "max_mw", stack) ?? stack) : stack;
  }

  /** MW may be written as a share of `capacity`. */
  private number(rows: readonly Row[], column: string, capacity: number): number | undefined {
    const { table } = this;
    if (!table.has(column)) return undefined;
    const isMw = column.endsWith("_mw");
    const isShare = isMw && table.named.matches.get(column)?.measure?.quantity.startsWith("share");
    return agreed(rows, column, (row) => {
      const value = table.optionalNumber(row, column);
      if (value === undefined) return undefined;
      if (isShare) return shareOf(capacity, value);
      if (!isMw || value >= 0) return value;
      throw row.error(column, `must be 0 or more, not ${value}; a purchase is a row with the side "buy"`);
    });
  }

  private flag(rows: readonly Row[], column: string): boolean | undefined {
    return this.table.has(column)
      ? agreed(rows, column, (row) => this.table.optionalFlag(row, column))
      : undefined;
  }
}

const COLUMNS: ReadonlyMap<string, string> = new Map(
  [...NUMBERS, ...NUMBERS_BY_PERIOD, ...FLAGS].map((field) => [field, columnOf(field)]),
);

function given<T>(fields: readonly [string, string][], read: (column: string) => T | undefined): object {
  const values = fields.map(([field, column]) => [field, read(column)]);
  return Object.fromEntries(values.filter(([, value]) => value !== undefined));
}

function shareOf(capacity: number, share: number): number {
  return share === 1 ? capacity : share === 0 ? 0 : tidy(capacity * share);
}

function costsOf(offers: Offers): Pick<UnitTerms, "marginalCost" | "costCurve"> {
  if (offers.every((offer) => offer === undefined || offer.steps.length <= 1)) {
    return { marginalCost: byPeriod(offers.map((offer) => offer?.steps[0]?.price)) };
  }
  const curves = offers.map((offer) => curveOf(offer?.steps ?? []));
  return { costCurve: curves.length === 1 ? curves[0] : curves };
}

/** The last segment of a curve goes on for ever, so one MW of an unlimited step is enough. */
function curveOf(steps: readonly Step[]): CostPoint[] {
  const points = [{ mw: 0, cost: 0 }];
  for (const { mw, price } of steps) {
    const [last, width] = [points[points.length - 1], mw === Infinity ? 1 : mw];
    points.push({ mw: last.mw + width, cost: last.cost + width * price });
    if (mw === Infinity) break;
  }
  return points;
}
