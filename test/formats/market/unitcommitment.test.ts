import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { readMarket } from "../../../src/files/read-market.js";
import { clearMarket, parseMarket, type PricedMarket } from "../../../src/index.js";
import { productionCost } from "../../../src/market/resources/thermal/unit/costs.js";
import { scratchFolder } from "../../support/cli.js";
import { marketWith, textWith, UNIT_COMMITMENT } from "../../support/peers.js";
import { refusal } from "../../support/refusal.js";

const read = (change?: object) => marketWith(UNIT_COMMITMENT, change);
const steamOf = (steam: object) => ({ Generators: { steam } });

describe("a file of UnitCommitment.jl's", () => {
  it("has costs, penalties and ramps per period, which become per hour", async () => {
    const market = read();
    expect(market).toMatchObject({
      ...{ periods: 2, periodMinutes: 30, priceCap: 2000, warnings: [] },
      units: [{ rampUpMw: 120, maxMw: [100, 90], minUp: 1 }, { name: "wind" }, { name: "mill", weight: -1 }],
      storage: [{ retention: [0.81, 0.81], simultaneous: [true, true] }],
      reserves: [{ name: "r1", penalty: 200 }],
      branchLimits: [
        { emergencyMw: [Infinity, Infinity], penalty: [10000, 10000] },
        { emergencyMw: [95, 95] },
      ],
      contingencies: { outages: [{ name: "storm", branch: 1 }], charge: "worst" },
    });
    const result = (await clearMarket(market)) as PricedMarket;
    expect(result.totalCost).toBeCloseTo(20 * (60 + 65) + 15 - 30 * 10);
    expect(result.prices[0]).toMatchObject({ busName: "b1", lmp: expect.closeTo(40) });
  });

  it("is the same when it is gzipped, and refused when that is cut short", async () => {
    const packed = gzipSync(textWith(UNIT_COMMITMENT));
    const file = join(scratchFolder(), "peer.json.gz");
    writeFileSync(file, packed);
    expect(await readMarket(file)).toEqual(read());
    expect(parseMarket(packed, { file })).toEqual(read());
    expect(refusal(() => parseMarket(packed.subarray(0, 200), { file })).reason).toMatch(/cut short/);
  });

  it("gives each reserve awards of its own", async () => {
    const reserve = { Type: "spinning", "Amount (MW)": 24, "Shortfall penalty ($/MW)": 1 };
    const market = read({ ...steamOf({ "Reserve eligibility": ["r1", "r2"] }), Reserves: { r2: reserve } });
    const { reservePrices } = (await clearMarket(market)) as PricedMarket;
    // The second period leaves 25 MW of headroom, for 3 and 24 MW. The cheaper shortfall takes the rest.
    expect(reservePrices.slice(2)).toMatchObject([
      { zone: "r1", heldMw: expect.closeTo(3) },
      { zone: "r2", heldMw: expect.closeTo(22), shortfallMw: expect.closeTo(2) },
    ]);
  });

  it("opens the one reserve of version 0.2 to all units", () => {
    const market = read({
      Parameters: { Version: undefined, "Time horizon (h)": undefined, "Time (h)": 1 },
      ...steamOf({ "Reserve eligibility": undefined }),
      Reserves: { r1: undefined, "Spinning (MW)": [3, 4] },
    });
    expect(market.reserves).toEqual([{ name: "system", requirementMw: [3, 4] }]);
    expect(market.units.map(({ reserveZones }) => reserveZones)).toEqual([[0], [], []]);
  });

  it("balances all buses together where there are no lines", () => {
    const market = read({
      "Transmission lines": null,
      Contingencies: null,
      Buses: { b1: { "Load (MW)": 1 } },
    });
    expect([market.network, market.demandMw]).toEqual([undefined, [61, 71]]);
  });

  it("is repaired as UnitCommitment.jl repairs it", () => {
    const { units, warnings } = read(
      steamOf({
        ...{
          "Production cost curve (MW)": [20, 30, 30, 50],
          "Production cost curve ($)": [0, 100, 100, 150],
        },
        ...{ "Startup delays (h)": [1, 1], "Startup costs ($)": [50, 40], "Startup limit (MW)": 5 },
      }),
    );
    expect(productionCost(units[0], true, 50)).toBeCloseTo(2 * 300);
    expect(units[0]).toMatchObject({ startupMw: 20, startupCosts: [{ lag: 1 }, { lag: 1.5, cost: 50 }] });
    expect(warnings).toHaveLength(3);
  });

  it.each([
    [{ Parameters: { "Scenario name": "windy" } }, /Scenarios are not modelled.*windy/],
    [{ Parameters: { "Power balance penalty ($/MW)": [900, 800] } }, /first period's value.*Power balance/],
    [{ Reserves: { r1: { Type: "flexiramp" } } }, /Flexiramp.*r1/],
    [{ Contingencies: { storm: { "Affected lines": ["l1", "l2"] } } }, /only the first line.*"storm"/],
    [{ Contingencies: { trip: { "Affected generators": ["steam"] } } }, /loss of a generator.*"trip"/],
    [steamOf({ "Maximum daily starts": 2 }), /daily limits.*"steam"/],
    [steamOf({ "Startup delays (h)": [2, 3] }), /before the first delay.*"steam"/],
    [{ Interfaces: {} }, /Unknown fields.*"Interfaces"/],
  ])("warns of %j", (change, warning) => {
    expect(read(change).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    [{ Parameters: { Version: "0.9" } }, "Version", /0.2 to 0.4/],
    [{ Parameters: { "Time horizon (h)": 1.2 } }, "Time horizon (h)", /no whole number of steps/],
    [{ Parameters: { "Time horizon (h)": 1e9 } }, "Time horizon (h)", /there must be 1 to 8784/],
    [steamOf({ "Production cost curve ($)": [1] }), "Production cost curve ($)", /1 values for 2 outputs/],
    [steamOf({ "Initial status (h)": -2 }), "Initial power (MW)", /must be 0 for a unit that is off/],
    [steamOf({ "Must run?": true, "Commitment status": [null, false] }), "Commitment status", /must run/],
    [{ "Storage units": { cell: { "Charge efficiency": 2 } } }, "Charge efficiency", /at most 1 for "cell"/],
  ])("refuses %j at its line", (change, key, reason) => {
    const error = refusal(() => read(change));
    expect(error).toMatchObject({ file: "peer.json", reason: expect.stringMatching(reason) });
    expect(textWith(UNIT_COMMITMENT, change).split("\n")[error.line! - 1]).toContain(`"${key}"`);
  });
});
