import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { parseMarket } from "../../../src/formats/market/parse-market.js";
import { parseNetwork } from "../../../src/formats/parse-network.js";
import { refusal } from "../../support/refusal.js";

const CASE = `function mpc = two
mpc.baseMVA = 100;
mpc.bus = [1 3 10 2 0 0 1 1 0 230 1 1.1 0.9; 7 1 30 15 0 0 1 1 0 230 1 1.1 0.9];
mpc.gen = [1 20 0 30 -12 1 100 1 50 5; 7 0 0 0 0 1 100 0 9 0; 7 0 0 9 -9 1 100 1 0 0; 7 0 0 0 0 1 100 1 40 0];
mpc.branch = [1 7 0 0.1 0 0 0 0 0 0 1 -360 360];
mpc.gencost = [2 100 8 3 0.01 20 5 0; 2 0 0 3 0 0 0 0; 2 0 0 3 0 0 0 0; 1 0 0 2 0 0 40 1200];
`;
const OFFERS = "name,bus,max_mw,marginal_cost\na,1,60,10\nb,1,20,30\n";

describe("a table of offers", () => {
  it("reads buyers, copies and empty cells as a spreadsheet saves them", () => {
    const text =
      "Offers\n\nName;Count;Side;Max MW;Marginal cost;Ramp cost\ncoal;2;;100;18,5;0,1\nmill;;BUY;30;31;\n";
    expect(parseMarket(text).units).toMatchObject([
      { name: "coal#1", weight: 1, costLines: [{ slope: 18.5 }], rampCost: 0.1 },
      { name: "coal#2" },
      { name: "mill", weight: -1, maxMw: [30], costLines: [{ slope: -31 }], rampCost: 0 },
    ]);
  });

  it.each([
    ["a,5,2,1", "min_mw", /above the maximum/],
    ["a,0,-2,1", "max_mw", /0 or more/],
    ["a,0,2,cheap", "marginal_cost", /not a number/],
  ])("names the line and column of %s", (row, field, reason) => {
    const text = `name,min_mw,max_mw,marginal_cost\nfirst,0,1,1\n${row}\n`;
    const error = refusal(() => parseMarket(text, { file: "o.csv", demand: 1 }));
    expect(error).toMatchObject({ file: "o.csv", line: 3, field, reason: expect.stringMatching(reason) });
  });

  it("needs a demand, or buyers, or a network", () => {
    expect(refusal(() => parseMarket(OFFERS)).reason).toMatch(/needs a demand/);
    const market = parseMarket(OFFERS, { network: parseNetwork(CASE) });
    expect(market.demandMw).toEqual([40]);
    expect(market.units.map(({ minMvar, maxMvar }) => [minMvar, maxMvar])).toEqual([
      [-9, 22.5],
      [-3, 7.5],
    ]);
  });
});

describe("PGLib-UC", () => {
  const thermal = JSON.parse(readFileSync("cases/day-ahead.json", "utf8")).thermal_generators;
  const unit = Object.values(thermal)[0] as object;
  const file = (changes: object) => {
    const renewable_generators = { wind: { power_output_minimum: [0, 1], power_output_maximum: [5, 6] } };
    const market = { time_periods: 2, demand: [9, 8], thermal_generators: { g: { ...unit, ...changes } } };
    return JSON.stringify({ ...market, renewable_generators }, null, 1);
  };

  it("takes the initial state, and --ramp-cost for thermal units alone", () => {
    const text = file({ must_run: 0, unit_on_t0: 0, power_output_t0: 0, time_up_t0: 0, time_down_t0: 7 });
    expect(parseMarket(text, { rampCost: 0.3 }).units).toMatchObject([
      { name: "g", initial: { on: false, periods: 7 }, rampCost: 0.3 },
      { name: "wind", forced: [true, true], minMw: [0, 1], rampCost: 0 },
    ]);
  });

  it("names a fault by the file's own key and line", () => {
    const text = file({ time_up_minimum: -1 });
    const line = text.split("\n").findIndex((row) => row.includes("time_up_minimum")) + 1;
    expect(refusal(() => parseMarket(text))).toMatchObject({
      line,
      field: "thermal_generators.g.time_up_minimum",
    });
    const misspelt = file({ ramp_up_limit: undefined, ramp_up_limt: 5 });
    expect(refusal(() => parseMarket(misspelt)).reason).toMatch(/missing.*ramp_up_limt/);
    expect(parseMarket(file({ ramp_cots: 1 })).warnings.join()).toMatch(
      /ramp_cots.*did you mean "ramp_cost"/,
    );
  });

  it("keeps the order of units whose names are numbers", () => {
    const body = JSON.stringify(unit);
    const text = `{"time_periods": 1, "demand": [9], "thermal_generators": {"10": ${body}, "2": ${body}}}`;
    expect(parseMarket(text).units.map(({ name }) => name)).toEqual(["10", "2"]);
  });
});

describe("a network case", () => {
  it("makes a unit of each generator in service", () => {
    expect(parseMarket(CASE).units).toMatchObject([
      {
        name: "gen1",
        initial: { on: true, outputMw: 20 },
        costLines: [{ slope: 20, intercept: 5 }],
        quadraticCost: 0.01,
        startupCosts: [{ cost: 100 }],
        shutdownCost: 8,
      },
      { name: "gen3", forced: [true], maxMvar: 9 },
      { name: "gen4", initial: { on: false }, costLines: [{ slope: 30 }] },
    ]);
  });

  it.each([
    ["period,scale\n2,2\n1,0.5\n", [15, 60], [7.5, 30]],
    ["period,demand_mw\n1,20\n2,80\n", [15, 60], [7.5, 30]],
    ["period,1,bus 7\n1,5,12\n2,5,60\n", [12, 60], [6, 30]],
  ])("takes the profile %j", (profile, mw, mvar) => {
    expect(parseMarket(CASE, { profile }).loads[1]).toEqual({ bus: 7, mw, mvar });
  });

  it("warns of a load that the profile leaves out", () => {
    const market = parseMarket(CASE, { profile: "period,7\n1,12\n" });
    expect(market.demandMw).toEqual([22]);
    expect(market.warnings.join()).toMatch(/no column for 1 bus/);
  });

  it.each([
    ["period,scale\n1,1\n3,1\n", /period 2 is missing/],
    ["period,scale\n1,1\n1,1\n", /occurs twice/],
    ["period,scale,demand_mw\n1,1,1\n", /only one/],
    ["period,scael\n1,1\n", /did you mean "scale"/],
    ["period,9\n1,1\n", /names no bus/],
  ])("refuses the profile %j", (profile, reason) => {
    expect(refusal(() => parseMarket(CASE, { profile })).reason).toMatch(reason);
  });
});
