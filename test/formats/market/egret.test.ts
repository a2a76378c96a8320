import { describe, expect, it } from "vitest";
import { clearMarket, parseMarket, type PricedMarket } from "../../../src/index.js";
import { productionCost } from "../../../src/market/resources/thermal/unit/costs.js";
import { EGRET, marketWith, series, textWith } from "../../support/peers.js";
import { refusal } from "../../support/refusal.js";

const withElements = (elements: object) => marketWith(EGRET, { elements });
const steamOf = (steam: object) => ({ generator: { steam } });
const steamWith = (steam: object) => withElements(steamOf(steam)).units[0];
const costsAt = (steam: object, ...outputs: number[]) =>
  outputs.map((mw) => Number(productionCost(steamWith(steam), true, mw).toFixed(6)));

describe("a file of Egret's", () => {
  it("gives its periods, penalties and limits", () => {
    expect(marketWith(EGRET)).toMatchObject({
      ...{ name: "peer", periodMinutes: 30, periodLabels: ["00:00", "00:30"], warnings: [] },
      ...{ priceCap: 1000, priceFloor: -1000, demandMw: [60, 70] },
      network: {
        buses: [
          { id: 1, name: "West" },
          { id: 2, type: "reference" },
        ],
      },
      reserves: [
        { name: "system", product: "regulation_up", penalty: 250 },
        { name: "A", product: "spinning_reserve", penalty: 200 },
        { name: "A", product: "regulation_up", requirementMw: [0, 0] },
      ],
      contingencies: { outages: [{ name: "storm", branch: 1 }], penalty: 500, charge: "each" },
      branchLimits: [{ emergencyMw: [Infinity, Infinity] }, { emergencyMw: [95, 95] }],
    });
  });

  it("scales the room of a start to the period, and rounds times as Egret does", () => {
    expect(steamWith({ shutdown_capacity: 40 })).toMatchObject({ startupMw: 50, shutdownMw: 30 });
    const lags = steamWith({
      startup_cost: [
        [0.1, 1],
        [0.6, 2],
        [1.25, 3],
        [1.8, 4],
      ],
    }).startupCosts;
    expect(lags).toEqual([
      { lag: 0.5, cost: 2 },
      { lag: 1, cost: 3 },
      { lag: 2, cost: 4 },
    ]);
    // Of 1.2 hours, 0.4 are left: one period of the three.
    expect(steamWith({ min_up_time: 1.2, initial_status: 0.8 }).initial.periods).toBe(2);
    expect(steamWith({ min_up_time: 0, initial_status: 0.1 }).initial.periods).toBe(1);
  });

  it("takes two chords for a quadratic, fuel at its price, and a curve between its limits", () => {
    const quadratic = { data_type: "cost_curve", cost_curve_type: "polynomial", values: { 0: 7, 2: 1 } };
    expect(costsAt({ p_cost: quadratic }, 20, 40, 60, 100)).toEqual([407, 2007, 3607, 10007]);
    const fuel = {
      p_fuel: {
        data_type: "fuel_curve",
        values: [
          [0, 0],
          [10, 90],
          [20, 100],
          [50, 160],
        ],
      },
    };
    expect(costsAt({ ...fuel, fuel_cost: 3, non_fuel_no_load_cost: 1 }, 20, 100)).toEqual([301, 781]);
    const starts = { startup_cost: null, startup_fuel: [[1, 10]], non_fuel_startup_cost: 5, fuel_cost: 3 };
    expect(steamWith(starts).startupCosts).toEqual([{ lag: 1, cost: 35 }]);
  });

  it("keeps a unit that must regulate within its band, and one that must not from regulating", async () => {
    const system = { regulation_up_requirement: series(0, 2) };
    const elements = {
      ...steamOf({ fixed_regulation: series(1, 0), agc_fixed_cost: 8, p_min_agc: 58 }),
      storage: { cell: { in_service: false } },
    };
    const result = (await clearMarket(marketWith(EGRET, { system, elements }))) as PricedMarket;
    expect(result.units[0].outputMw).toEqual([expect.closeTo(58), expect.closeTo(60)]);
    expect(result.totalCost).toBeCloseTo((20 * (58 + 60) + 8 + 2 * 250) / 2);
  });

  it("reads both spellings of the discharge efficiency, and takes no loss in the first period", () => {
    const cellWith = (cell: object) => withElements({ storage: { cell } });
    expect(cellWith({ discharge_efficienty: 0.8, retention_rate_60min: 0.9 }).storage).toMatchObject([
      { dischargeEfficiency: [0.8, 0.8], retention: [1, 0.9], initialLevelMwh: 5, minEndLevelMwh: 5 },
    ]);
    expect(cellWith({ discharge_efficiency: 0.7 })).toMatchObject({
      storage: [{ dischargeEfficiency: [0.7, 0.7] }],
      warnings: [expect.stringMatching(/Egret ignores discharge_efficiency.*"cell"/)],
    });
  });

  it("spreads a load by its factors, and takes out lines by period", () => {
    const market = withElements({
      load: {
        wide: {
          bus: { data_type: "load_distribution_factor", values: { West: 0.25, East: 0.75 } },
          p_load: 8,
        },
      },
      branch: { one: { in_service: false }, two: { planned_outage: series(false, true) } },
      dc_branch: { link: { from_bus: "West", to_bus: "East", rating_long_term: series(9, 4) } },
    });
    expect(market).toMatchObject({
      loads: [
        { bus: 2, mw: [66, 76] },
        { bus: 1, mw: [2, 2] },
      ],
      branchLimits: [{ branch: 1, available: [true, false] }],
      dcLineLimits: [{ minMw: [-9, -4], maxMw: [9, 4] }],
      interfaces: [{ branches: [{ branch: 1, weight: 1 }] }],
    });
    expect(market.contingencies).toBeUndefined();
  });

  it("numbers buses in the order of the file, unless all names are numbers, and keeps names apart", () => {
    const read = (text: string) => parseMarket(text).network!.buses.map(({ id, name }) => `${id} ${name}`);
    const text = textWith(EGRET).replaceAll('"East"', '"7"');
    expect(read(text)).toEqual(["1 West", "2 7"]);
    expect(read(text.replaceAll('"West"', '"101"'))).toEqual(["101 101", "7 7"]);
    const bid = withElements({ load: { steam: { bus: "East", p_load: 5, p_price: 30 } } }).units[2];
    expect(bid).toMatchObject({ name: "load steam", weight: -1 });
  });

  it.each([
    [steamOf({ ramp_up_60mn: 1 }), /Unknown.*"ramp_up_60mn" \(did you mean "ramp_up_60min"/],
    [
      { area: { A: undefined, B: { flexible_ramp_up_requirement: 0 } }, ...steamOf({ area: "b " }) },
      /not in the area "B"/,
    ],
    [steamOf({ spinning_capacity: 6 }), /spinning capacity.*"steam"/],
    [steamOf({ startup_capacity: series(30, 40) }), /startup_capacity that differs.*"steam"/],
    [{ storage: { cell: { ramp_up_output_60min: 7 } } }, /ramp limits of storage.*"cell"/],
    [{ generator: { odd: { generator_type: "condenser" } } }, /left out.*"odd"/],
    [{ contingency: { again: { branch_contingency: "one" } } }, /repeat another.*"again"/],
  ])("warns of %j", (elements, warning) => {
    expect(withElements(elements).warnings).toEqual([expect.stringMatching(warning)]);
  });

  it.each([
    [{ fuel_supply: { pipe: {} } }, "pipe", /fuel supply is not modelled/],
    [steamOf({ aux_fuel_capable: true }), "aux_fuel_capable", /dual fuel is not modelled/],
    [steamOf({ startup_curve: [5, 10] }), "startup_curve", /output before a start/],
    [steamOf({ bus: "Wast" }), "bus", /no bus is named "Wast" \(did you mean/],
    [steamOf({ p_max: series(100) }), "p_max", /has 1 values for 2 periods/],
    [steamOf({ generator_type: "Thermal" }), "generator_type", /did you mean "thermal"/],
    [steamOf({ initial_status: 0 }), "initial_status", /must not be 0/],
    [
      steamOf({
        p_cost: {
          values: [
            [20, 0],
            [50, 900],
            [100, 950],
          ],
        },
      }),
      "p_cost",
      /not convex/,
    ],
    [{ storage: { cell: { charge_efficiency: 1.2 } } }, "charge_efficiency", /at most 1 for "cell"/],
    [{ storage: { cell: { end_state_of_charge: 2 } } }, "end_state_of_charge", /end target of "cell"/],
    [{ branch: { two: { reactance: 0 } } }, "reactance", /needs an impedance/],
    [{ interface: { both: { line_orientation: [1] } } }, "line_orientation", /1 values for 2 lines/],
  ])("refuses %j at its line", (elements, key, reason) => {
    const error = refusal(() => withElements(elements));
    expect(error).toMatchObject({ file: "peer.json", reason: expect.stringMatching(reason) });
    expect(error.field).toMatch(new RegExp(`^elements\\..*${key}$`));
    expect(textWith(EGRET, { elements }).split("\n")[error.line! - 1]).toContain(`"${key}"`);
  });
});
