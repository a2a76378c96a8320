import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createNetwork, parseMarket } from "../../../src/index.js";
import { refusal } from "../../support/refusal.js";
import { cleared, lines } from "../../support/tables.js";

describe("steps by period", () => {
  it("clear at the merit order's price in each period, in any order and form", async () => {
    const step = fc.record({ mw: fc.integer({ min: 1, max: 30 }), price: fc.integer({ min: -20, max: 90 }) });
    const day = fc.array(fc.array(step, { minLength: 1, maxLength: 4 }), { minLength: 2, maxLength: 3 });
    const property = fc.asyncProperty(day, async (stacks) => {
      const sorted = stacks.map((steps) => steps.toSorted((a, b) => a.price - b.price));
      const reached = (t: number, k: number) =>
        sorted[t].slice(0, k + 1).reduce((sum, { mw }) => sum + mw, 0);
      const margins = sorted.map((steps) => steps.length >> 1);
      const demand = margins.map((k, t) => reached(t, k) - 0.5);
      const cells = (t: number) =>
        [0, 1, 2, 3].map((k) => `${sorted[t][k]?.mw ?? ""},${sorted[t][k]?.price ?? ""}`);
      const forms = [
        lines(
          "hour,mw,price",
          ...stacks.flatMap((steps, t) => steps.map(({ mw, price }) => `${t + 1},${mw},${price}`)).reverse(),
        ),
        lines(
          "hour,unit,cum_mw,price",
          ...sorted.flatMap((steps, t) =>
            steps.map(({ price }, k) => `${t + 1},a,${reached(t, k)},${price}`),
          ),
        ),
        lines(
          "hour,mw1,price1,mw2,price2,mw3,price3,mw4,price4",
          ...sorted.map((_, t) => `${t + 1},${cells(t)}`),
        ),
      ];
      for (const text of forms)
        expect((await cleared(text, { demand })).lmps).toEqual(margins.map((k, t) => sorted[t][k].price));
    });
    await fc.assert(property, { numRuns: 10 });
  });

  it("are not pooled under the headings of the first release", async () => {
    const text = "period,name,max_mw,marginal_cost\n1,a,10,20\n2,b,10,50\n";
    expect((await cleared(text, { demand: 5 })).lmps).toEqual([20, 50]);
  });

  it("cost what their stamps say, and must have the profile's stamps", async () => {
    const text = "time,unit,mw,price\n2031-03-04 00:00,a,10,20\n2031-03-04 00:30,a,10,50\n";
    expect(await cleared(text, { profile: "time,load\n00:00,4\n00:30,8" })).toMatchObject({
      totalCost: (4 * 20 + 8 * 50) / 2,
      periodLabels: ["2031-03-04 00:00", "2031-03-04 00:30"],
    });
    const late = refusal(() => parseMarket(text, { profile: "time,load\n00:30,4\n01:00,8" }));
    expect(late).toMatchObject({
      line: 2,
      reason: expect.stringMatching(/00:30 here, but 2031-03-04 00:00/),
    });
  });

  it("lose their names only where there are too many to hold", () => {
    const rows = Array.from({ length: 1500 }, (_, k) => `${(k % 500) + 1},u${k},1,${k}`);
    const { units, warnings } = parseMarket(lines("hour,unit,mw,price", ...rows), { demand: 1 });
    expect([units.map(({ name }) => name), warnings.at(-1)]).toEqual([
      ["offer#1", "offer#2", "offer#3"],
      expect.stringMatching(/names are dropped/),
    ]);
    const tied = lines("hour,unit,mw,price,min_up", ...rows.map((row) => `${row},2`));
    expect(refusal(() => parseMarket(tied, { demand: 1 })).reason).toMatch(/too many units times periods/);
  });

  it("name the row of the period that is at fault", () => {
    const text = "period,unit,mw,price\n1,a,10,20\n2,a,10,1e13\n";
    expect(refusal(() => parseMarket(text, { demand: 1 }))).toMatchObject({ line: 3, field: "price" });
  });

  it("of JEPX come from its cumulative system curves, also in Shift JIS", async () => {
    const header =
      "936497cd8ef3936e93fa2c8fa495698352815b83682c93fc8e4489bf8a6928897e2f6b5768292c948493fc8e4497ca97dd90cf284d57292c" +
      "948393fc8e4497ca97dd90cf284d57292c95aa92668347838a8341984194d40a";
    const rows = [
      "1,0.00,0.0,900.0,",
      "1,0.00,300.0,900.0,",
      "1,8.50,700.0,600.0,",
      "1,30.00,950.0,200.0,",
      "1,1.00,9.0,9.0,1",
      "2,5.00,100.0,400.0,",
      "2,12.01,100.0,400.0,",
    ];
    const bytes = Buffer.concat([
      Buffer.from(header, "hex"),
      Buffer.from(lines(...rows.map((row) => `20310304,${row}`))),
    ]);
    expect(await cleared(bytes)).toMatchObject({
      lmps: [8500, 12_010],
      currency: "¥",
      periodMinutes: 30,
      cleared: { volumeMw: [600, 100] },
    });
  });
});

describe("zones", () => {
  const OFFERS = "unit,zone,mw,price\nhydro,North,100,10\ngas,South,100,60\n";
  const profile = "hour,Load South (MW),north\n1,30,10\n2,70,10";

  it.each([
    [undefined, [10, 60, 10, 60]],
    ["from,to,mw\nSouth,North,50", [10, 10, 10, 60]],
    ["from,to,mw\nSouth,North,500\nNorth,South,20", [10, 60, 10, 60]],
    ["hour,from,to,mw,reverse_mw\n1,North,South,20,0\n2,North,South,80,0", [10, 60, 10, 10]],
  ])("trade over the links %j", async (links, lmps) =>
    expect((await cleared(OFFERS, { profile, links })).lmps).toEqual(lmps),
  );

  it("are the buses of a network that have their names", () => {
    const buses = [
      { id: 7, name: "south", loadMw: 5 },
      { id: 9, name: "NORTH" },
    ];
    const network = createNetwork({ buses, branches: [{ from: 7, to: 9, reactance: 0.1 }] });
    expect(parseMarket(OFFERS, { network }).units.map(({ bus }) => bus)).toEqual([9, 7]);
    const misspelt = refusal(() => parseMarket(OFFERS.replace("South", "Soutj"), { network }));
    expect(misspelt).toMatchObject({ line: 3, reason: expect.stringMatching(/did you mean "south"/) });
  });

  it("that are numbered must be fit for buses", () =>
    expect(
      refusal(() => parseMarket("zone,mw,price\n1,5,5\n0,5,5", { links: "from,to,mw\n1,0,5" })).line,
    ).toBe(3));

  it("need a demand though they are linked", () =>
    expect(refusal(() => parseMarket(OFFERS, { links: "from,to,mw\nSouth,North,50" })).reason).toMatch(
      /needs a demand/,
    ));
});

describe("storage and reserve", () => {
  const OFFERS = "unit,zone,mw,price\ncoal,A,100,20\ngas,B,100,60\n";

  it("a store carries cheap energy forward, at its losses", async () => {
    const storage = "Battery,Power (kW),Duration (h),Efficiency\nb,10000,4,81%";
    const { totalCost, storage: stores } = await cleared(OFFERS, { demand: [50, 150], storage });
    expect(totalCost).toBeCloseTo(20 * 160 + 60 * (50 - 8.1), 4);
    expect(stores![0].levelMwh[0]).toBeCloseTo(9, 6);
  });

  it("reserve is priced at its offer and the energy that it gives up", async () => {
    const reserves = lines(
      "hour,side,unit,product,mw,price",
      "1,,coal,Spinning reserve,30,4",
      "2,,coal,Spinning reserve,30,5",
      "1,buy,,spinning_reserve,10,",
      "2,buy,,spinning_reserve,10,",
    );
    const { reservePrices } = await cleared(OFFERS, { demand: [50, 150], reserves });
    const spinning = reservePrices.filter(({ product }) => product === "spinning_reserve");
    expect(spinning.map(({ price }) => Number(price.toFixed(6)))).toEqual([4, 5 + 60 - 20]);
  });

  it("a zone's rows with prices are a demand curve, which its own units serve", async () => {
    const reserves = "side,zone,mw,price\nbuy,A,5,30\nbuy,A,10,500";
    const { reservePrices } = await cleared(OFFERS, { demand: 150, reserves });
    expect(reservePrices).toMatchObject([
      { zone: "A", price: expect.closeTo(40, 6), shortfallMw: expect.closeTo(5, 6) },
    ]);
  });

  it.each([
    [{ storage: "name,mw,mwh\nb,5,10\nb,5,10" }, 3, /given this already/],
    [{ storage: "name,mw,mwh,initial_level\nb,5,10,11" }, 2, /10/],
    [{ storage: "hour,name,mw,mwh\n1,b,5,10" }, 2, /no such row for period 2/],
    [{ storage: "hour,name,mw,mwh\n3,b,5,10" }, 2, /not among the market's 2 periods/],
    [{ storage: "name,mw,mwh,efficiency\nb,5,10,90" }, 2, /at most 1, not 90/],
    [{ reserves: "name,mw\ncaol,5" }, 2, /did you mean "coal"/],
    [{ reserves: "name,product,mw\ncoal,reserve,1\ncoal,spining_reserve,5" }, 3, /spinning_reserve/],
    [{ links: "from,to,mw\nA,B,1e300" }, 2, /between 0 and 1e12/],
    [{ links: "from,to,mw\nA,a,5" }, 2, /two different zones/],
  ])("%j is refused at its own line", (tables, line, reason) =>
    expect(refusal(() => parseMarket(OFFERS, { demand: [0, 0], ...tables }))).toMatchObject({
      file: Object.keys(tables)[0],
      line,
      reason: expect.stringMatching(reason),
    }),
  );
});
