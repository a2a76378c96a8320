import type { Findings } from "../model/findings.js";

/** The worst breach of a limit that a check has met. */
export class WorstBreach implements Findings {
  /** In MW, MVAr or the equivalent. Infinity for a wrong state or a value that is no number. */
  amount: number = 0;
  description: string = "";

  atMost(value: number, limit: number, describe: () => string): void {
    const excess = value <= limit ? 0 : value - limit || Infinity;
    if (excess > this.amount) [this.amount, this.description] = [excess, describe()];
  }

  within(value: number, least: number, most: number, describe: () => string): void {
    this.atMost(value, most, describe);
    this.atMost(least, value, describe);
  }

  equal(value: number, expected: number, describe: () => string): void {
    this.within(value, expected, expected, describe);
  }

  require(holds: boolean, describe: () => string): void {
    this.atMost(holds ? 0 : Infinity, 0, describe);
  }
}
