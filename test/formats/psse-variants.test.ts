import { describe, expect, it } from "vitest";
import { clearMarket, parseMarket, parseNetwork, solveOpf } from "../../src/index.js";
import { formatMatpower } from "../../src/formats/matpower/write.js";
import { OLD_RAW, type RawSections, rawFile, sampleRaw } from "../support/raw.js";
import { refusal } from "../support/refusal.js";

const BUS = ["1,'A',132,3,1,1,1,1,0,1.1,0.9", "2,'B',132,2,1,1,1,1,0,1.1,0.9"];
const read = (sections: RawSections, version = 33) =>
  parseNetwork(rawFile(version, { BUS, GENERATOR: ["1"], ...sections }));

it("reads version 23, which it tells by the fields of a bus", () => {
  expect(parseNetwork(OLD_RAW, { file: "old.raw" })).toMatchObject({
    buses: [
      { type: "reference" },
      { name: "TOWN", baseKv: 33, area: 2, zone: 3, loadMw: 50.5, shuntMw: 1, shuntMvar: 10 },
    ],
    generators: [{ pMaxMw: 200, vmSetpoint: 1.02 }],
    branches: [{ ratingMva: 60, tap: 0.975, shiftDeg: 2, extras: { RATE_C: 80 } }],
  });
});

it("gives a switching device of version 36 the ratings of its set", () => {
  const { branches, warnings } = read(
    {
      "VOLTAGE DROOP CONTROL": ["'D',1,2"],
      "SWITCHING DEVICE RATING SET": ["'BIG','',900,950"],
      "SYSTEM SWITCHING DEVICE": ["1,2,'1',0.0002,'BIG',1,1,1,2,'CB'", "1,2,'2',0.0002,'',0,1,1,2,'OPEN'"],
    },
    36,
  );
  expect(branches).toMatchObject([
    { name: "CB", inService: true, ratingMva: 900, extras: { RATE_B: 950 } },
    { inService: false, ratingMva: Infinity },
  ]);
  expect(warnings).toEqual([expect.stringContaining("droop")]);
});

it("reads a whole case that is marked as changes, and refuses real changes", () => {
  const marked = sampleRaw(33).replace("0, 100.0", "1, 100.0");
  expect(parseNetwork(marked)).toEqual({
    ...parseNetwork(sampleRaw(33)),
    warnings: [expect.stringContaining("IC is 1")],
  });
  expect(refusal(() => parseNetwork(marked.replace(/^30, 'SOUTH.*\n/m, ""))).message).toMatch(
    /no bus 30: .*holds changes/,
  );
});

it.each(["MILLERS' END", "O'HARE", "JAMES'", "A' B' C", "'T ZAND", "L'EAU, N"])(
  "reads the name %s",
  (name) => {
    const { buses } = read({ BUS: [BUS[0], `2,'${name}',66,1 / the miller's`] });
    expect(buses[1]).toMatchObject({ name, baseKv: 66 });
  },
);

it("takes a ratio of 0 as 1, with a warning", () => {
  const { branches, warnings } = read({ TRANSFORMER: ["1,2,0,'1',1,1,1", "0, 0.1", "0, 0, 5", "1, 0"] });
  expect(branches).toMatchObject([{ tap: 1, shiftDeg: 5 }]);
  expect(warnings).toEqual([expect.stringContaining("WINDV")]);
});

it("corrects a transformer's impedance by its ratio or its angle", () => {
  const transformer = (winding: string) => ["1,2,0,'1',1,1,1", "0.01, 0.1", winding, "1, 0"];
  const real = read({
    TRANSFORMER: [1, 2].flatMap((table) => transformer(`1.05,0,-10,0,0,0,0,0,0,0,0,0,33,${table}`)),
    "IMPEDANCE CORRECTION": ["1, 0.9,1.2, 1.0,1.0, 1.1,0.8, 0,0", "2, -20,1.5, 0,1, 20,1.5"],
  });
  expect(real.branches.map(({ reactance }) => reactance)).toEqual([
    expect.closeTo(0.09, 12),
    expect.closeTo(0.125, 12),
  ]);
  const complex = read(
    {
      TRANSFORMER: transformer(`1.05,0,0${",0".repeat(19)},33,7`),
      "IMPEDANCE CORRECTION": ["7, 0.9,1,0, 1.0,1,0", "1.1,1,0.2, 0,0,0"],
    },
    35,
  );
  expect(complex.branches).toMatchObject([
    { resistance: expect.closeTo(0, 12), reactance: expect.closeTo(0.101, 12) },
  ]);
});

it.each([
  ["0, 0", []],
  ["0, 1", ["NXFRAT"]],
  ["1, 1", ["NXFRAT", "XFRRAT"]],
])("warns of ratings given as current under %s", (units, fields) => {
  const { warnings } = parseNetwork(sampleRaw(33).replace("100.0, 33", `100.0, 33, ${units}`));
  expect(warnings).toEqual(fields.map((field) => expect.stringMatching(`as current \\(${field}\\).*\\(1 `)));
});

describe.each(["", ",,,,,,,,,,,,,,,9999,-9999", ",,,,,,,,,,,,,,,10000,-10000"])(
  "a placeholder minimum %s",
  (fields) => {
    const text = rawFile(33, {
      BUS,
      LOAD: ["2,'1',1,1,1,120"],
      GENERATOR: [`1,'1'${fields}`, `2,'1'${fields}`],
      BRANCH: ["1,2,'1',0,0.1"],
    });
    const costs = "bus,marginal_cost\n1,20\n2,35";

    it("is 0 once there are costs, also in a converted case", async () => {
      for (const source of [text, formatMatpower(parseNetwork(text))]) {
        const network = parseNetwork(source, { costs });
        const { cost, buses, warnings } = await solveOpf(network, { model: "dc" });
        expect([cost, buses[1].lmp]).toEqual([expect.closeTo(2400, 4), expect.closeTo(20, 5)]);
        expect(warnings[0]).toMatch(/placeholder.*taken as 0.*1_1 at bus 1, generator 2_1 at bus 2/);
        expect((await clearMarket(parseMarket(formatMatpower(network)))).totalCost).toBeCloseTo(2400, 4);
      }
    });

    it("is named in a case that has its own costs", async () => {
      const priced = `${formatMatpower(parseNetwork(text))}mpc.gencost = [2 0 0 2 20 0; 2 0 0 2 35 0];`;
      for (const { warnings } of [parseMarket(priced), await solveOpf(parseNetwork(priced), { model: "dc" })])
        expect(warnings).toEqual([expect.stringMatching(/placeholder, but is kept/)]);
    });
  },
);
