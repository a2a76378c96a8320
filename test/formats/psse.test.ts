import { describe, expect, it } from "vitest";
import { parseNetwork } from "../../src/formats/parse-network.js";
import { type RawSections, rawFile, sampleRaw } from "../support/raw.js";
import { refusal } from "../support/refusal.js";

const BUS = [
  "1,'A',200,3,1,1,1,1,0,1.1,0.9",
  "2,'B',100,1,1,1,1,0.9,0,1.1,0.9",
  "3,'C',20,1,1,1,1,1,0,1.1,0.9",
];
const read = (sections: RawSections, version = 33) =>
  parseNetwork(rawFile(version, { BUS, GENERATOR: ["1"], ...sections }));
const near = (values: Record<string, number>) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, expect.closeTo(value, 10)]));

describe.each([28, 29, 30, 31, 32, 33, 34, 35, 36])("version %i", (version) => {
  it("gives the same network", () => {
    const { buses, generators, branches, warnings } = parseNetwork(sampleRaw(version));
    expect(buses).toMatchObject([
      {
        id: 10,
        name: "NORTH, A/B",
        type: "reference",
        baseKv: 230,
        area: 2,
        zone: 3,
        vm: 1.02,
        shuntMvar: 2,
      },
      { id: 20, loadMw: 40.5, loadMvar: 10, shuntMw: 1, shuntMvar: 12, vaDeg: -2 },
      { id: 30, loadMw: 80, loadMvar: 20, shuntMvar: 15, vmMin: 0.9, vmMax: 1.1 },
    ]);
    expect(generators).toMatchObject([
      {
        name: "10_G1",
        pMw: 120,
        qMaxMvar: 90,
        qMinMvar: -60,
        baseMva: 180,
        pMaxMw: 200,
        pMinMw: 25,
        inService: true,
      },
    ]);
    expect(branches).toMatchObject([
      {
        from: 10,
        to: 20,
        reactance: 0.08,
        charging: 0.04,
        ratingMva: 250,
        extras: { RATE_C: 270 },
        inService: true,
      },
      { from: 20, to: 30, reactance: 0.06, tap: 1.025, shiftDeg: -3, ratingMva: 250, name: "T1" },
    ]);
    expect(warnings).toEqual(version < 33 ? [expect.stringMatching(/without voltage limits.*\(3 /)] : []);
  });

  it("is refused when it is cut after any line", () => {
    const lines = sampleRaw(version).split("\n");
    for (let kept = 1; kept < lines.length - 2; kept++) {
      expect(
        refusal(() => parseNetwork(lines.slice(0, kept).join("\n"), { file: "a.raw" })).line,
      ).toBeLessThanOrEqual(kept);
    }
  });
});

describe("a transformer", () => {
  // 210 kV to 105 kV, 50 MVA, 0.6% + j8%, on its 220.5 kV tap. Seen from the second winding that is
  // (0.006 + j0.08)·105²/50 ohms, and the base impedance of that bus is 100 ohms.
  const expected = near({ resistance: 0.01323, reactance: 0.1764, tap: 220.5 / 105 / 2 });
  const ratios = {
    1: ["1.1025, 210", "1.05, 105"],
    2: ["220.5, 210", "105, 105"],
    3: ["1.05, 210", "1, 105"],
  };
  const impedances = {
    1: "0.012, 0.16, 50",
    2: "0.006, 0.08, 50",
    3: `300000, ${Math.hypot(0.006, 0.08)}, 50`,
  };

  it.each(([1, 2, 3] as const).flatMap((cw) => ([1, 2, 3] as const).map((cz) => [cw, cz])))(
    "is the same under CW %i and CZ %i",
    (cw, cz) => {
      expect(
        read({ TRANSFORMER: [`1,2,0,'1',${cw},${cz},1`, impedances[cz], ...ratios[cw]] }).branches,
      ).toMatchObject([expected]);
    },
  );

  it("takes a nominal voltage of 0 for its bus's", () => {
    expect(read({ TRANSFORMER: ["1,2,0,'1',3,1,1", "0, 0.1", "1.05, 0", "1, 0"] }).branches[0].tap).toBe(
      1.05,
    );
  });

  it("puts its magnetizing admittance at the first bus, in either unit", () => {
    const shunt = (fields: string) =>
      read({ TRANSFORMER: [`1,2,0,'1',1,1,${fields}`, "0, 0.1, 50", "1, 250", "1, 0"] }).buses[0];
    // 0.3 MW and 0.4 MVAr at 250 kV are 0.64 times as much at 200 kV.
    expect(shunt("2, 300000, 0.01")).toMatchObject(near({ shuntMw: 0.192, shuntMvar: -0.256 }));
    expect(shunt("1, 0.00192, -0.00256")).toMatchObject(near({ shuntMw: 0.192, shuntMvar: -0.256 }));
    expect(shunt("1, 0.00192, -0.00256, 2, '', 0")).toMatchObject({ shuntMw: 0, shuntMvar: 0 });
  });

  const star = (status: number) =>
    read({
      TRANSFORMER: [
        `1,2,3,'1',1,2,1,0,0,2,'T',${status}`,
        "0,0.1,100, 0,0.06,50, 0,0.04,25, 1.01,-2",
        "1",
        "1.02,0,0,60",
        "1,0,30",
      ],
    });

  it("of three windings is a star whose legs add up to each pair's impedance", () => {
    const { buses, branches } = star(1);
    const [a, b, c] = branches.map(({ reactance }) => reactance);
    expect({ ab: a + b, bc: b + c, ca: c + a }).toEqual(near({ ab: 0.1, bc: 0.12, ca: 0.16 }));
    expect(branches).toMatchObject([
      { from: 1, to: 4 },
      { from: 2, tap: 1.02, ratingMva: 60 },
      { from: 3, shiftDeg: 30 },
    ]);
    expect(buses[3]).toMatchObject({ id: 4, type: "pq", vm: 1.01, vaDeg: -2 });
  });

  it("of three windings has a status for each", () => {
    const states = [0, 1, 2, 3, 4].map((status) =>
      star(status)
        .branches.map(({ inService }) => +inService)
        .join(""),
    );
    expect(states).toEqual(["000", "111", "101", "110", "011"]);
    expect(star(0).buses[3].type).toBe("isolated");
  });
});

it("holds a load at the file's voltage, less its own generation", () => {
  const { buses, warnings } = read({ LOAD: ["2,'1',1,,,10,5,10,10,100,-100,1,1,0,4,1,1"] }, 34);
  expect(buses[1]).toMatchObject(near({ loadMw: 10 + 9 + 81 - 4, loadMvar: 5 + 9 + 81 - 1 }));
  expect(warnings).toEqual([expect.stringMatching(/vary with voltage.*\(1 /)]);
});

it("reads switching devices, lines without impedance, and apostrophes in names", () => {
  const rates = ",0".repeat(12);
  const { buses, branches } = read(
    {
      BUS: [...BUS, "4,'O'HARE',20"],
      BRANCH: ["3,4,'1',0,0"],
      "SYSTEM SWITCHING DEVICE": [`1,2,'1',0.0002${rates},2`, `2,3,'1',${rates},0`],
    },
    35,
  );
  expect(buses[3]).toMatchObject({ name: "O'HARE", baseKv: 20 });
  expect(branches).toMatchObject([
    { reactance: 1e-4 },
    { reactance: 2e-4, inService: true },
    { reactance: 1e-4, inService: false },
  ]);
});

it.each(["1, 10, 510, 500", "1, 10, -500, 500", "2, 10, 1000, 500"])(
  "holds a DC line at its schedule: %s",
  (fields) => {
    // 1 kA through 10 ohms into 500 kV.
    const [line] = read({ "TWO-TERMINAL DC": [`'LINK', ${fields}`, "1, 2", "2, 2"] }).dcLines;
    expect(line).toMatchObject({ from: 1, to: 2, ...near({ pMinMw: 510, pMaxMw: 510, lossMw: 10 }) });
  },
);

it("counts each kind of device that it does not model", () => {
  const { warnings } = read({
    "VSC DC LINE": ["'V',1,0.5", "1,1", "2,2"],
    "MULTI-TERMINAL DC": ["'M',1,1,0", "1,2", "1,1", "'N',1,0,0", "2,2", "'OFF',1,0,0,0", "2,2"],
    "FACTS DEVICE": ["'F',1,0", "'G',2,0", "'H',3,0"],
  });
  expect(warnings.map((text) => /^(\S+).*\((\d+)/.exec(text)!.slice(1).join())).toEqual([
    "VSC,1",
    "Multi-terminal,2",
    "FACTS,3",
  ]);
});

it.each([
  ["100.0, 33", "100.0, 37", 1, /version 37/],
  ["100.0, 33", "100.0", 1, /version is not given/],
  ["100.0, 33", "100.0, 30", 14, /fixed shunt data end here/],
  ["'SOUTH'", "'SOUTH", 6, /quote/],
  ["3, 80, 20", "3, 8O, 20", 8, /PL: "8O" is not a number/],
  ["10, -20", "10, -21", 17, /J: there is no bus 21/],
  ["1.0, 0\n", "", 19, /3 of its 4 lines/],
])("refuses a faulty file with its line: %#", (from, to, line, message) => {
  expect(refusal(() => parseNetwork(sampleRaw(33).replace(from, to)))).toMatchObject({
    line,
    message: expect.stringMatching(message),
  });
});

describe("costs from a table", () => {
  const text = rawFile(33, { BUS, GENERATOR: ["1,'A'", "1,'B'", "2,'1'", "3,'1',,,,,,,,,,,,,0"] });
  const prices = (costs: string) =>
    parseNetwork(text, { costs }).generators.map(
      ({ cost }) => cost?.kind === "polynomial" && cost.coefficients[1],
    );

  it.each([
    ["bus,id,marginal_cost\n2,1,30\n1,b,20\n1,A,10", [10, 20, 30, false]],
    ["Bus;Marginal cost\n1;10,5\n2;30", [10.5, 10.5, 30, false]],
    ["name,c1\n1_A,10\n1_B,20\n2_1,30", [10, 20, 30, false]],
    ["c0,c1,c2,note,n,model\n5,1,0,a,3,2\n5,2,0,b,3,2\n5,3,0,c,3,2\n5,4,0,d,3,2", [1, 2, 3, 4]],
    ["bus,id,marginal_cost\n1,,7\n2,1.0,8", [7, 7, 8, false]],
    ["marginal_cost\n1\n2\n3\n4", [1, 2, 3, 4]],
    [
      "MODEL,STARTUP,SHUTDOWN,NCOST,c2,c1,c0\n2,0,0,3,1,10,0\n2,0,0,2,20,0\n2,0,0,2,30,0\n1,0,0,2,0,0,9,9",
      [10, 20, 30, false],
    ],
  ])("find their generators: %#", (costs, expected) => expect(prices(costs)).toEqual(expected));

  it.each([
    ["bus,marginal_cost\n1,10", /no cost for 1 generator in service: "2_1"/],
    ["bus,marginal_cost\n1,10\n1,20", /costs:3: .*"id"/],
    ["bus,marginal_cost\n", /costs:1: there are no costs/],
    ["model,n,c2,c1,c0\n2,3,0,10,0\n2,2,0,20,0", /costs:3: NCOST: 2 does not fit the columns c2, c1, c0/],
    ["model,n,c1,c2,c3\n2,3,0.1,10,0", /costs:2: NCOST: 3 does not fit/],
    ["bus,id,marginal_cost\n1,C,10", /costs:2: there is no generator "C" at bus 1/],
    ["bus,marginal_cost\n1,Inf\n2,1", /costs:2: .*finite/],
  ])("are refused where they are unclear: %#", (costs, message) =>
    expect(() => prices(costs)).toThrow(message),
  );
});

it("keeps all twelve ratings, and gives buses the coordinates of their substations", () => {
  const substation = (head: string, ...nodes: string[]) => [head, ...nodes, "0", "1,2,'1','B',2", "0", "0"];
  const substations = [
    ...substation("1,'EAST',52.5,-1.25,0.1", "1,'N1',10,1", "2,'N2',20,1"),
    ...substation("2,'UNPLACED',0,0,0.1", "1,'N1',30,1"),
  ];
  const text = sampleRaw(35).replace(/Q\n$/, ["0", "0", ...substations, "0", "Q\n"].join("\n"));
  const { buses, branches, warnings } = parseNetwork(text);
  expect(buses.map(({ latitude, longitude }) => [latitude, longitude])).toEqual([
    [52.5, -1.25],
    [52.5, -1.25],
    [undefined, undefined],
  ]);
  for (const { extras } of branches) expect(extras).toMatchObject({ RATE_B: 260, RATE_4: 1, RATE_12: 9 });
  expect(warnings).toEqual([expect.stringMatching(/within substations.*\(2 /)]);
});
