import { readFileSync } from "node:fs";
import { describe, expect, it, vi } from "vitest";
import { Run } from "../../../src/core/run.js";
import { clearMarket, createMarket, createNetwork, explainPrice, parseMarket } from "../../../src/index.js";
import type { PricedMarket } from "../../../src/market/model/result.js";
import { faultyAccounts } from "../../support/accounts.js";
import { expectNear, priced, scarfUnits, triangle } from "../../support/priced.js";
import { examplePath, expectedJson } from "../../support/shared.js";

const explained: typeof priced = (input, options) => priced(input, { ...options, explain: true });

async function example(file: string, options = {}) {
  const market = await parseMarket(readFileSync(examplePath(file), "utf8"));
  return (await clearMarket(market, { ...options, explain: true })) as PricedMarket;
}

/** Each part as its kind, its amount to the cent, and its period if it has one. */
const brief = ({ parts }) =>
  parts.map(({ kind, amount, period }) => [kind, Number(amount.toFixed(2)), ...(period ? [period] : [])]);

const cheap = { name: "cheap", maxMw: 100, marginalCost: 10 };
const dear = { name: "dear", maxMw: 100, marginalCost: 50 };
const store = { name: "store", maxChargeMw: 50, maxDischargeMw: 50, maxLevelMwh: 100, initialLevelMwh: 0 };

describe("the account of a price", () => {
  it("follows a ramp limit into the periods after", async () => {
    const result = await example("ramp-explanation.json");
    const account = explainPrice(result, { period: 1 });
    expect(account.summary).toBe("One more MWh comes from slow.");
    expect(brief(account)).toEqual([
      ["offer", 30],
      ["ramp-limit", 20, 2],
      ["ramp-limit", 20, 3],
    ]);
    expect(account.parts[1].text).toMatch(
      /ramp-down limit.* 1 MW higher in period 2.*displaces cheap at \$10.00/,
    );
    expect(result.explanations[0]).toMatchObject({
      setBy: ["slow (ramp limit)"],
      marginalUnits: [{ name: "slow", offer: 30, rampTerm: expect.closeTo(40), reserveTerm: 0 }],
      rampLimits: [{ name: "slow", limit: "ramp-down" }],
      causes: [expect.stringMatching(/\$30.00 for the offer of slow and \$40.00 .* in periods 2 and 3/)],
    });
    expect(result.explanations[1].setBy).toEqual(["cheap"]);
  });

  it("does not name a cheap unit whose reserve only follows the price", async () => {
    const units = [
      { ...cheap, maxReserveMw: 50 },
      { ...dear, marginalCost: 99.83, maxReserveMw: 5 },
    ];
    const result = await explained({ demand: 120, reserves: 20, units });
    expect(result.explanations[0].marginalUnits).toEqual([
      { name: "dear", offer: 99.83, rampTerm: 0, reserveTerm: 0 },
    ]);
    const [reserve] = result.priceAccounts!.periods[0].reserves;
    expect(reserve.summary).toMatch(/from cheap/);
    expect(brief(reserve)).toEqual([
      ["reserve-offer", 0],
      ["energy", 89.83],
    ]);
  });

  it("names it where a shortage of reserve does set the price", async () => {
    const reserves = [{ name: "system", requirementMw: 30, penalty: 300 }];
    const result = await explained({ demand: 90, reserves, units: [cheap] });
    expect(brief(explainPrice(result))).toEqual([
      ["offer", 10],
      ["reserve", 300],
    ]);
    expect(brief(result.priceAccounts!.periods[0].reserves[0])).toEqual([["scarcity", 300]]);
    expect(result.explanations[0].setBy).toEqual(["cheap (reserve)"]);
  });

  it("does not name a unit whose offer equals the price but which cannot move", async () => {
    const stuck = {
      ...dear,
      name: "stuck",
      mustRun: true,
      initiallyOn: true,
      previousMw: 20,
      rampUpMw: 0,
      rampDownMw: 0,
    };
    expect((await priced({ demand: [140, 150], units: [cheap, stuck, dear] })).explanations[1].setBy).toEqual(
      ["dear"],
    );
  });

  it("values a store's energy at what it pays to charge, in short periods too", async () => {
    const storage = [{ ...store, chargeEfficiency: 0.8, dischargeEfficiency: 1, dischargeCost: 2 }];
    const result = await explained({ periodMinutes: 15, demand: [20, 120], units: [cheap, dear], storage });
    expect(brief(explainPrice(result, { period: 2 }))).toEqual([
      ["offer", 2],
      ["stored-energy", 12.5, 1],
    ]);
    expect(result.explanations.map(({ setBy }) => setBy)).toEqual([["cheap"], ["store (stored energy)"]]);
    expect(result.explanations[1].marginalUnits).toMatchObject([
      { offer: expect.closeTo(14.5), isStore: true },
    ]);
  });

  it("finds a store's other period over a long horizon, whether it is near or far", async () => {
    const demand = Array.from({ length: 200 }, (_, t) => ({ 3: 20, 10: 110, 190: 110 })[t] ?? 100);
    const storage = [{ ...store, chargeEfficiency: 0.8, dischargeEfficiency: 1, simultaneous: true }];
    const units = [{ ...cheap, marginalCost: demand.map((_, t) => (t === 3 ? 10 : 11)) }, dear];
    const result = await explained({ demand, units, storage });
    expect(brief(explainPrice(result, { period: 11 }))).toEqual([["stored-energy", 12.5, 4]]);
    // By then the price of period 11 has its account, and that period is the nearer.
    expect(brief(explainPrice(result, { period: 191 }))).toEqual([["stored-energy", 12.5, 11]]);
  });

  it("says so when the search for causes was cut short", async () => {
    const market = await parseMarket(readFileSync(examplePath("ramp-explanation.json"), "utf8"));
    const grace = vi.spyOn(Run.prototype, "withGrace").mockImplementation(() => new Run({ timeLimit: 0 }));
    const result = await clearMarket(market, { explain: true }).finally(() => grace.mockRestore());
    const account = explainPrice(result as PricedMarket, { period: 1 });
    expect(brief(account)).toEqual([["unexplained", 70]]);
    expect(account.notes.join(" ")).toMatch(/time limit ended the search for causes/);
  });

  it("gives a line as its shadow price times its shift factor", async () => {
    const units = [
      { ...cheap, bus: 1 },
      { ...dear, marginalCost: 40, bus: 3 },
    ];
    const result = await explained({ network: triangle(30), loads: [{ bus: 2, mw: 60 }], units });
    const account = explainPrice(result, { bus: 2 });
    expect(brief(account)).toEqual([
      ["offer", 40],
      ["branch", 30],
    ]);
    // Of a MW from bus 3 to bus 2, a third goes round by bus 1.
    expectNear(account.parts[1].shiftFactor, 1 / 3);
    expect(account.parts[1]).toMatchObject({
      name: result.limitPrices[0].name,
      shadowPrice: result.limitPrices[0].shadowPrice,
    });
    expect(brief(explainPrice(result, { bus: 1 }))).toEqual([["offer", 10]]);
  });

  it("follows a price over DC lines, with their losses", async () => {
    const network = createNetwork({
      buses: [
        { id: 1, name: "north" },
        { id: 2, name: "middle" },
        { id: 3, name: "south", loadMw: 20 },
      ],
      branches: [],
      dcLines: [
        { from: 1, to: 2, pMaxMw: 100, lossFraction: 0.2 },
        { from: 2, to: 3, pMaxMw: 100, lossFraction: 0.5 },
      ],
    });
    const account = explainPrice(await explained({ network, units: [{ ...cheap, bus: 1 }] }), {
      bus: "south",
    });
    expect(brief(account)).toEqual([
      ["offer", 10],
      ["losses", 2.5],
      ["losses", 12.5],
    ]);
    expect(account.summary).toMatch(/cheap, at north.*DC line north-middle.*DC line middle-south/);
  });

  it.each([
    [
      "restricted",
      [
        ["offer", 50],
        ["ramp-limit", 40, 2],
      ],
    ],
    [
      "average-incremental",
      [
        ["offer", 50],
        ["fixed-cost", 36.33],
        ["other-period", 26.67, 1],
        ["other-period", 33.33, 2],
      ],
    ],
    [
      "dispatchable",
      [
        ["offer", 50],
        ["fixed-cost", 10.38],
      ],
    ],
  ])("splits Chen, O'Neill and Whitman's %s price", async (rule, parts) => {
    const account = explainPrice(await example("literature/chen-oneill-whitman.json", { rule }), {
      period: 3,
    });
    expect(brief(account)).toEqual(parts);
    expect(account.notes.join(" ")).toMatch(rule === "restricted" ? /not unique/ : /relaxed dispatch/);
  });

  it.each([40, 70, 150])(
    "finds the fixed cost in a hull price at %d MW, with or without a unit that is on in part",
    async (demand) => {
      const account = explainPrice(await explained({ demand, units: scarfUnits }, { rule: "convex-hull" }));
      expect(brief(account)).toEqual(
        demand <= 70
          ? [
              ["offer", 2],
              ["fixed-cost", 4.29],
            ]
          : [
              ["offer", 3],
              ["fixed-cost", 3.31],
            ],
      );
    },
  );

  it("gives the range of a price that is not unique, and the side that was chosen", async () => {
    const account = explainPrice(await explained({ demand: 100, units: [cheap, dear] }, { ranges: true }));
    expect(account.summary).toBe("The last MWh comes from cheap.");
    expect(account.notes[0]).toMatch(/not unique.*from \$10.00 to \$50.00/);
  });

  it("shows what the parts leave as unexplained", async () => {
    const result = await explained({ demand: 50, units: [cheap] });
    result.prices[0].lmp += 1;
    expect(brief(explainPrice(result))).toEqual([
      ["offer", 10],
      ["unexplained", 1],
    ]);
    expect(faultyAccounts(result)).toHaveLength(1);
  });

  it("is in the market's currency", async () => {
    const { parts } = explainPrice(await explained({ currency: "€", demand: 50, units: [cheap] }));
    expect(parts[0].text).toBe("cheap offers that MWh at €10.00.");
  });

  it("refuses a price that the result does not have", async () => {
    const input = { network: triangle(30), demand: [10, 20], units: [{ ...cheap, bus: 1 }] };
    const result = await explained(input);
    expect(() => explainPrice(result, { bus: 1 })).toThrow(/period.*1 to 2/);
    expect(() => explainPrice(result, { period: 1 })).toThrow(/a bus must be named/);
    expect(() => explainPrice(result, { bus: 9, period: 1 })).toThrow(/no bus "9"/);
    const plain = (await clearMarket(createMarket(input))) as PricedMarket;
    expect(() => explainPrice(plain, { bus: 1, period: 1 })).toThrow(/explain: true/);
    expect(plain.explanations).toEqual(result.explanations);
  });
});

describe("temporal prices", () => {
  const published = Object.values(expectedJson("literature.json"))
    .flat()
    .filter(({ rule }) => rule === "TLMP");

  it.each(published)("are those of $source", async ({ file, G1, G2 }) => {
    const { units } = await example(`literature/${file}`);
    expect(units.map(({ temporalPrice }) => temporalPrice)).toEqual(
      [G1, G2].map((own) => own.map((price) => expect.closeTo(price, 6))),
    );
  });

  it("count the ramp from the initial state, and the one after a start", async () => {
    const slow = { ...cheap, rampUpMw: 20 };
    const running = await explained({
      demand: 90,
      units: [{ ...slow, initiallyOn: true, previousMw: 30 }, dear],
    });
    expect(running.units.map(({ temporalPrice }) => temporalPrice)).toEqual([[10], [50]]);
    // The limit on the start stays one of its period, so the rent of the later ramps comes to rest there.
    const started = await explained({ demand: [90, 90, 90], units: [{ ...slow, minMw: 5, minUp: 3 }, dear] });
    expect(started.units[0].temporalPrice).toEqual([130, 10, 10].map((price) => expect.closeTo(price, 6)));
  });
});
