import { ROUNDING_PERIODS } from "./tolerances.js";

/**
 * The periods of a market, and the one place where MW and MWh part. Inputs and results are per hour. In between,
 * every cost and every price is per period, so that a price times MW is money.
 */
export class Timeline {
  readonly periods: number;
  /** The length of a period. */
  readonly hours: number;

  constructor(periods: number, minutes: number = 60) {
    this.periods = periods;
    this.hours = minutes / 60;
  }

  /** What a rate comes to in one period: MWh from MW, or a price per MW and period from one per MWh. */
  perPeriod(hourly: number): number {
    return hourly * this.hours;
  }

  perHour(amount: number): number {
    return amount / this.hours;
  }

  /** The fewest periods that last so long. */
  periodsIn(hours: number): number {
    return Math.max(0, Math.ceil(hours / this.hours - ROUNDING_PERIODS));
  }

  /** The most periods that fit into so long. */
  wholePeriodsIn(hours: number): number {
    return Math.floor(hours / this.hours + ROUNDING_PERIODS);
  }

  series<T>(at: (period: number) => T): T[] {
    const values: T[] = [];
    for (let t = 0; t < this.periods; t++) values.push(at(t));
    return values;
  }
}
