import { expect } from "vitest";
import { solveOpf } from "../../src/index.js";
import { readPublicCase } from "./opf-reference.js";
import { expectedRows } from "./shared.js";
import { nudged } from "./solvable-network.js";

/** A row of contingencies.csv, with the prices that contingency-prices.csv marks as unique. */
export async function expectSecureOptimum(row) {
  const network = await readPublicCase(`${row.case}.m`);
  const options = {
    model: "dc",
    contingencies: "all",
    emergencyFactor: Number(row.emergency_multiple),
    overloadPenalty: Number(row.penalty),
  } as const;
  const result = await solveOpf(network, options);
  expect(result.status).toBe("optimal");
  expect(result.contingencies!.outages).toBe(Number(row.outages));
  expect(Math.abs(result.cost! / row.cost - 1)).toBeLessThan(1e-6);
  expect(result.limitPrices!.filter(({ overloadMw }) => overloadMw > 0)).toHaveLength(
    Number(row.violated_pairs),
  );
  const positions = new Map(result.buses.map(({ id }, k) => [id, k]));
  for (const price of expectedRows("contingency-prices.csv")) {
    if (price.case !== row.case || price.unique !== "1") continue;
    const bus = positions.get(Number(price.bus))!;
    const both = [result.buses[bus].lmp!, Number(price.lmp)];
    if (Math.abs(both[0] - both[1]) < 0.01) continue;
    // Between two outages in series the cost has a kink that the reference missed. The two prices are then its slopes.
    const slope = async (mw) =>
      ((await solveOpf(nudged(network, "buses", bus, "loadMw", mw), options)).cost! - result.cost!) / mw;
    expect(await slope(-0.1), `bus ${price.bus}`).toBeCloseTo(Math.min(...both), 2);
    expect(await slope(0.1), `bus ${price.bus}`).toBeCloseTo(Math.max(...both), 2);
  }
}
