/** Where a checker notes what must hold. A description is made only for the worst breach. */
export interface Findings {
  atMost(value: number, limit: number, describe: () => string): void;
  within(value: number, least: number, most: number, describe: () => string): void;
  equal(value: number, expected: number, describe: () => string): void;
  require(holds: boolean, describe: () => string): void;
}
