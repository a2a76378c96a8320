import { describe, expect, it } from "vitest";
import { parseMarket } from "../../../src/index.js";
import { refusal } from "../../support/refusal.js";
import { cleared, inputOf, lines } from "../../support/tables.js";

describe("the steps of one unit", () => {
  it.each([
    ["wide", "unit,min_mw,startup_cost,mw1,price1,mw2,price2,mw3,price3\na,5,70,10,20,0,,30,35", {}],
    ["numbered", "unit,step,min_mw,startup_cost,mw,price\na,2,,,30,35\na,1,5,70,10,20", {}],
    ["cumulative", "unit,min_mw,startup_cost,cumulative MW,price\na,5,70,40,35\na,,,10,20", {}],
    [
      "wide and cumulative",
      "unit,pmin,startup,mw1,price1,mw2,price2\na,5,70,10,20,40,35",
      { layout: "cumulative" },
    ],
    [
      "cut",
      "unit,pmin,pmax,startup,Segment 1 MW,Segment 1 Price,Segment 2 MW,Segment 2 Price\na,5,40,70,10,20,Inf,35",
      {},
    ],
    [
      "chosen",
      "unit,pmin,startup,x1,y1,x2,y2\na,5,70,1e4,20,3e4,35",
      { columns: { "mw#": "x# [kW]", "price#": "y#" } },
    ],
  ])("share one start when they are %s", async (_, text, options) => {
    const { units, lmps, totalCost } = await cleared(text, { demand: 14, ...options });
    expect([units.length, lmps, totalCost]).toEqual([1, [35], 70 + 10 * 20 + 4 * 35]);
    expect(parseMarket(text, { demand: 14, ...options }).units[0]).toMatchObject({ minMw: [5], maxMw: [40] });
  });

  it.each([
    ["unit,mw1,price1,mw2,price2\na,10,35,30,20", 2, /must not fall in price/],
    ["unit,mw1,price1,mw2,price2\na,10,35,30,", 2, /needs a value/],
    ["unit,mw1,price1,mw2\na,10,35,30", 1, /lacks the column "price2"/],
    ["unit,price,mw1,price1\na,1,10,35", 1, /"price" cannot stand beside "price1"/],
    ["unit,step,mw,price\na,1,10,20\na,1,5,30", 3, /has a step "1" already/],
    ["unit,step,pmin,mw,price\na,1,2,10,20\na,2,3,5,30", 3, /line 2 has another/],
    ["unit,cum_mw,price\na,10,20\na,5,30", 3, /cannot fall, from 10 MW/],
    ["period,unit,startup,mw,price\n1,a,7,10,20\n2,a,8,5,30", 3, /same in all rows of one unit/],
    ["period,unit,pmin,mw,price\n1,a,7,10,20\n,a,8,5,30", 3, /needs a value/],
  ])("are refused in %j", (text, line, reason) =>
    expect(refusal(() => parseMarket(text, { demand: 1 }))).toMatchObject({
      line,
      reason: expect.stringMatching(reason),
    }),
  );

  it("get a warning where they look like a curve", () => {
    const warnings = (second: number) => inputOf(`name,mw1,price1,mw2,price2\na,10,20,${second},35`).warnings;
    expect([warnings(40), warnings(10)]).toEqual([[expect.stringMatching(/--layout cumulative/)], []]);
  });
});

describe("AEMO's report", () => {
  const ten = (prefix: string) => Array.from({ length: 10 }, (_, k) => prefix + (k + 1)).join();
  const [DAY, TIME] = ['"2031/03/04 00:00:00"', '"2031/03/04 06:00:00"'];
  const BIDS = [
    "C,NEMP.WORLD,BIDMOVE_COMPLETE,AEMO,PUBLIC",
    `I,BID,BIDDAYOFFER_D,2,SETTLEMENTDATE,DUID,BIDTYPE,VERSIONNO,REBIDEXPLANATION,${ten("PRICEBAND")}`,
    `D,BID,BIDDAYOFFER_D,2,${DAY},COAL1,ENERGY,10,"wet coal, again",9,18,27,36,45,54,63,72,81,90`,
    `D,BID,BIDDAYOFFER_D,2,${DAY},COAL1,ENERGY,9,,1,2,3,4,5,6,7,8,9,10`,
    `D,BID,BIDDAYOFFER_D,2,${DAY},PUMP1,ENERGY,1,,5,15,25,35,45,55,65,75,85,95`,
    `I,BID,BIDPEROFFER_D,2,SETTLEMENTDATE,DUID,BIDTYPE,MAXAVAIL,FIXEDLOAD,${ten("BANDAVAIL")},INTERVAL_DATETIME`,
    `D,BID,BIDPEROFFER_D,2,${DAY},COAL1,ENERGY,100,0,50,0,80,0,0,0,0,0,0,40,${TIME}`,
    `D,BID,BIDPEROFFER_D,2,${DAY},COAL1,RAISEREG,9,0,9,0,0,0,0,0,0,0,0,0,${TIME}`,
    `D,BID,BIDPEROFFER_D,2,${DAY},PUMP1,ENERGY,60,,70,0,0,0,0,0,0,0,0,55,${TIME}`,
  ];
  const UNITS = [
    "I,PARTICIPANT_REGISTRATION,DUDETAILSUMMARY,5,DUID,START_DATE,END_DATE,DISPATCHTYPE,REGIONID,TRANSMISSIONLOSSFACTOR",
    'D,PARTICIPANT_REGISTRATION,DUDETAILSUMMARY,5,COAL1,"2029/07/01 00:00:00","2030/07/01 00:00:00",GENERATOR,NSW1,0.5',
    'D,PARTICIPANT_REGISTRATION,DUDETAILSUMMARY,5,COAL1,"2030/07/01 00:00:00","2999/12/31 00:00:00",GENERATOR,NSW1,0.9',
    'D,PARTICIPANT_REGISTRATION,DUDETAILSUMMARY,5,PUMP1,"2030/07/01 00:00:00","2999/12/31 00:00:00",LOAD,NSW1,1',
    'C,"END OF REPORT",14',
  ];

  it("joins the latest prices, the volumes and the loss factors", () => {
    const { units, periodMinutes } = inputOf(lines(...BIDS, ...UNITS));
    const points = (...pairs: number[][]) => pairs.map(([mw, cost]) => ({ mw, cost }));
    expect(periodMinutes).toBe(5);
    expect(units).toMatchObject([
      { name: "COAL1", maxMw: 100, costCurve: points([0, 0], [50, 500], [130, 2900], [170, 6900]) },
      { name: "PUMP1", side: "buy", maxMw: 60, costCurve: points([0, 0], [55, 5225], [125, 5575]) },
    ]);
  });

  it("is refused, at its own line, where it lacks something", () => {
    expect(refusal(() => inputOf(lines(...BIDS)))).toMatchObject({
      line: 7,
      reason: expect.stringMatching(/from a load/),
    });
    expect(refusal(() => inputOf(lines(...BIDS.slice(0, 5)))).reason).toMatch(/join their files/);
    expect(refusal(() => inputOf(lines(...BIDS, ...UNITS).replace(",100,0,50", ",100,0,-50")))).toMatchObject(
      { line: 7, field: "BANDAVAIL1" },
    );
  });
});
