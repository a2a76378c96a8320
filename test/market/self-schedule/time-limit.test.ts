import { expect, it, vi } from "vitest";
import { solveSelfSchedule } from "../../../src/market/formulation/self-schedule.js";
import { createMarket } from "../../../src/market/input/create.js";
import { readOptions } from "../../../src/market/input/options.js";
import { problemOf } from "../../../src/market/input/problem.js";

it("gives a schedule with any finite profit, wherever its time runs out", async () => {
  const cell = { name: "cell", maxChargeMw: 9, maxDischargeMw: 9, maxLevelMwh: 5, chargeEfficiency: 0.7 };
  const market = createMarket({ periods: 3, units: [], storage: [cell] });
  const [store] = problemOf(market, readOptions(market, {})).resources;
  // Negative prices pay for flowing both ways at once, so the relaxation is not whole.
  const prices = { chargeMw: [30, 24, 12], dischargeMw: [-30, -24, -12] };
  const profits: number[] = [];
  for (let ticks = 1; !Number.isFinite(profits.at(-1)) && ticks < 200; ticks++) {
    let left = ticks;
    const clock = vi.spyOn(performance, "now").mockImplementation(() => (left-- > 0 ? 0 : 1e9));
    const response = await solveSelfSchedule(store, prices).finally(() => clock.mockRestore());
    if (Number.isFinite(response.profit)) expect(response.schedule().levelMwh).toHaveLength(3);
    profits.push(response.profit);
  }
  expect([profits[0], Number.isFinite(profits.at(-1))]).toEqual([Infinity, true]);
});
