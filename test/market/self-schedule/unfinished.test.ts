import { expect, it } from "vitest";
import { solveSelfSchedule } from "../../../src/market/formulation/self-schedule.js";
import { createMarket } from "../../../src/market/input/create.js";
import { readOptions } from "../../../src/market/input/options.js";
import { problemOf } from "../../../src/market/input/problem.js";
import type { Resource } from "../../../src/market/model/resource.js";
import { constant } from "../../../src/solver/expression.js";

it("gives no finite profit for a best response that has a bound but no schedule", async () => {
  const cell = { name: "cell", maxChargeMw: 9, maxDischargeMw: 9, maxLevelMwh: 5, chargeEfficiency: 0.7 };
  const market = createMarket({ periods: 3, units: [], storage: [cell] });
  const [store] = problemOf(market, readOptions(market, {})).resources;
  // Negative prices pay for flowing both ways at once, so the relaxation is not whole.
  const prices = { chargeMw: [30, 24, 12], dischargeMw: [-30, -24, -12] };
  expect((await solveSelfSchedule(store, prices)).schedule().levelMwh).toHaveLength(3);

  // As when time runs out between the mixed-integer solve and the dispatch of its commitment.
  const addTo: Resource["addTo"] = (model, fixings, place) => {
    if (!fixings.includes(null)) model.addNonnegative(constant(-1));
    return store.addTo(model, fixings, place);
  };
  expect((await solveSelfSchedule(Object.create(store, { addTo: { value: addTo } }), prices)).profit).toBe(
    Infinity,
  );
});
