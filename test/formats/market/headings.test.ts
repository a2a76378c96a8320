import { describe, expect, it } from "vitest";
import { measureOf, wordsOf } from "../../../src/formats/columns/measures.js";
import { parseMarket } from "../../../src/index.js";
import { refusal } from "../../support/refusal.js";
import { cleared, inputOf, lines } from "../../support/tables.js";

const read = (text: string, options = {}) => parseMarket(text, { file: "t.csv", demand: 130, ...options });

describe("headings", () => {
  it.each([
    ["name,p_nom,marginal_cost", "100,25", "100,60"],
    ["id,p_min,p_max,c_var", "0,100,25", "0,100,60"],
    ["generator_name,nameplate_capacity,marginal_cost", "100,25", "100,60"],
    ["name,bus,max_mw,marginal_cost", "North,100,25", "South 220kV,100,60"],
    ["Plant,Capacity (kW),Price [cent/kWh]", "100000,2.5", "100000,6"],
    ["unit,pmax_gw,cost_eur_per_kwh", "0.1,0.025", "0.1,0.06"],
    ["Unit,MW,EUR/MWh", "100,25", "100,60"],
    ["Unit,Capacity,Cost\n,kW,$/MWh", "100000,25", "100000,60"],
    ["Unit,Pmax,Pmin (%),Cost", "100,50,25", "100,20%,60"],
  ])("%j give 60 a MWh and 4,300", async (header, coal, gas) => {
    const { lmps, totalCost } = await cleared(lines(header, `coal,${coal}`, `gas,${gas}`), { demand: 130 });
    expect([lmps, totalCost]).toEqual([[60], 4300]);
  });

  it.each([
    ["name,mw,C [€/MWh]", { marginal_cost: "C" }],
    ["name,mw,var_c_eur_mwh", { marginal_cost: "var_c_eur_mwh" }],
    ["name,mw,P_eur_per_mwh", { marginal_cost: "P" }],
  ])("take no symbol for cents in %s", (header, columns) => {
    expect(refusal(() => read(`${header}\na,5,30`)).reason).toMatch(/lacks the column "marginal_cost"/);
    expect(read(`${header}\na,5,30`, { columns }).units[0].costLines[0].slope).toBe(30);
  });

  it("take min for minutes only in brackets, and warn of a unit that is not known", () => {
    const columns = { min_up: "t_min", max_mw: "size (hp)" };
    const { units, warnings } = read("name,size (hp),cost,t_min,down time (min)\na,5,1,3,120", { columns });
    expect(units[0]).toMatchObject({ minUp: 3, minDown: 2 });
    expect(warnings.join()).toMatch(/no known unit.*"size \(hp\)"/);
  });

  it("take a type for the side only where its cells are sides", () => {
    const weights = (first: string, second: string) =>
      read(`type,mw,price\n${first},5,1\n${second},5,2`).units.map(({ weight }) => weight);
    expect([weights("sell", "Buy"), weights("coal", "gas")]).toEqual([
      [1, -1],
      [1, 1],
    ]);
    expect(() => weights("sell", "bye")).toThrow(/must be sell or buy/);
  });

  it("are reported, with their factors", () => {
    expect(read("Plant,Capacity (kW),marginal_cost\na,5,1").warnings).toEqual([
      'Columns taken in t.csv: "Plant" as name, "Capacity (kW)" as max_mw (times 0.001).',
    ]);
  });

  it.each([
    ["MW/min", "ramp", 60, undefined],
    ["c€/kWh", "price", 10, "€"],
    ["円/kWh", "price", 1000, "¥"],
    ["k$", "money", 1000, "$"],
    ["per kWh", "price", 1000, undefined],
    ["NOK/MW/h", "price", 1, "NOK"],
  ])("know the unit %s", (unit, quantity, factor, currency) =>
    expect(measureOf(wordsOf(unit))).toEqual({ quantity, factor, currency }),
  );

  it.each([
    ["name,capacity,pmax,cost\na,1,2,3", /each of "capacity", "pmax" could be max_mw.*--columns/],
    ["name,pmax,cost ($/MMBtu)\na,1,2", /lacks the column "marginal_cost".*--columns/],
    ["name,pmax,cost ($/kW)\na,1,2", /lacks the column "marginal_cost"/],
    ["name,pmax (p.u.),cost\na,1,2", /lacks the column "max_mw"/],
    ["name,pmax,cost (€/MWh),startup (£)\na,1,2,3", /€ and in £/],
    ["name,pmax,cost\na,1,cheap", /:2: cost: "cheap" is not a number/],
    ["name,pmax,cost\na,1,2\n,1,2", /:3: name: needs a value/],
    ["name,pmax,cost,available\na,1,2,0.5", /true or false/],
  ])("are not guessed in %j", (text, message) => expect(refusal(() => read(text)).message).toMatch(message));

  it("follow --columns, which may add a unit or drop a column", () => {
    const columns = { maxMw: "size [kW]", marginal_cost: "Fuel bill", min_mw: "" };
    const market = read("name,size,capacity,pmin,Fuel bill (ct/kWh)\na,5000,2,1,3", { columns });
    expect(market.units).toMatchObject([{ minMw: [0], maxMw: [5], costLines: [{ slope: 30 }] }]);
  });

  it.each([
    [{ max_mw: "Sise" }, /no table that takes max_mw has a column "Sise"/],
    [{ min_mw: "floor" }, /no table that takes min_mw has a column "floor"/],
    [{ size: "max_mw" }, /"size" is no column of ours/],
    [{ max_mw: "size [€]" }, /does not fit max_mw/],
    ["max_mw=size", /must give a heading/],
  ])("refuse the choice %j", (columns, message) => {
    const text = "name,size,cost\na,1,2";
    expect(refusal(() => read(text, { columns })).message).toMatch(message);
  });
});

describe("a table that the first release read", () => {
  it("keeps its meaning, and says how to read what it ignores", () => {
    const market = read(
      "name,max_mw,marginal_cost,pmin,capacity,p_nom,date,available,period\na,9,1,5,2,3,1999,80,peak",
    );
    expect(market).toMatchObject({ periods: 1, units: [{ minMw: [0], maxMw: [9], forced: [null] }] });
    expect(market.warnings.join()).toContain('--columns "min_mw=pmin"');
  });

  it("takes `available`", async () => {
    const text = "name,max_mw,marginal_cost,available\na,9,1,no\nb,9,2,\n";
    expect((await cleared(text, { demand: 5 })).lmps).toEqual([2]);
  });

  it("warns that a weight scales output", async () => {
    const text = "name,weight,max_mw,marginal_cost\nwind,37.5,40,0.5\ngas,,200,60\n";
    expect(read(text).warnings.join()).toMatch(/"weight" scales output.*"wind" \(37.5\)/);
    expect(await cleared(text, { demand: 150, columns: { weight: "" } })).toMatchObject({
      totalCost: 6620,
      warnings: [],
    });
  });
});

it("numbers the rows that share a name, as count does", async () => {
  const text = "name,count,max_mw,marginal_cost\nriverside,2,30,20\npeaker,,50,90\nriverside,,40,28\n";
  const { units, lmps, totalCost } = await cleared(text, { demand: 80 });
  expect(units.map(({ name }) => name)).toEqual(["riverside#1", "riverside#2", "peaker", "riverside#3"]);
  expect([lmps, totalCost]).toEqual([[28], 1760]);
});

it("takes the currency from the headings or the cells", () => {
  expect(inputOf("name,mw,price (GBP/MWh)\na,1,2").currency).toBe("£");
  expect(inputOf("name;mw;price\na;1;2,5 €").currency).toBe("€");
});

it.each([
  "hour,demand\n1,80\n2,130",
  "snapshot,demand_mw\n2031-03-04 00:00,80\n2031-03-04 01:00,130",
  ",Load (GW)\n2031-03-04T01:00Z,0.13\n2031-03-04T00:00Z,0.08",
  "Date;HE;System load [kW]\n04.03.2031;1;80000\n04.03.2031;2;130000",
])("reads the profile %j", async (profile) => {
  const { lmps, totalCost } = await cleared("name,max_mw,marginal_cost\ncoal,100,25\ngas,100,60", {
    profile,
  });
  expect([lmps, totalCost]).toEqual([[25, 60], 6300]);
});
