import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { parseNetwork } from "../../src/formats/parse-network.js";
import { refusal } from "../support/refusal.js";

const CASE = `function mpc = tiny
mpc.version = '2';
mpc.baseMVA = 100;
mpc.bus = [
  7 3 0  0  0 0 1 1 0 12.5 1 1.1 0.9;
  2 1 90 30 0 0 1 1 0 12.5 1 1.1 0.9;
];
mpc.gen = [
  7 0 0 Inf -Inf 1 100 1 200 0;
];
mpc.branch = [
  7 2 0.01 0.1 0 0 0 0 0 0 1 0 0;
];
mpc.gencost = [
  2 5 6 3 0.1 20 300;
];
`;
const read = (text: string) => parseNetwork(text, { file: "tiny.m" });
const edited = (from: string, to: string) => read(CASE.replace(from, to));
const tiny = read(CASE);

describe("MATPOWER's conventions", () => {
  it("takes 0 for no rating, a tap of 1 and no angle limits", () => {
    expect(tiny.branches[0]).toMatchObject({
      ratingMva: Infinity,
      tap: 1,
      angleMinDeg: -Infinity,
      angleMaxDeg: Infinity,
    });
    expect(tiny.generators[0]).toMatchObject({
      bus: 7,
      qMaxMvar: Infinity,
      qMinMvar: -Infinity,
      startupCost: 5,
      shutdownCost: 6,
      cost: { coefficients: [300, 20, 0.1] },
    });
    expect(tiny.warnings).toEqual([]);
  });

  it.each([
    ["0 30", 0, 30],
    ["-30 0", -30, 0],
    ["-360 360", -Infinity, Infinity],
    ["-400 15", -Infinity, 15],
    ["", -Infinity, Infinity],
  ])("reads the angle limits [%s]", (text, angleMinDeg, angleMaxDeg) => {
    expect(edited("1 0 0;", `1 ${text};`).branches[0]).toMatchObject({ angleMinDeg, angleMaxDeg });
  });

  it("reads piecewise and reactive costs from rows of unequal length", () => {
    const [generator] = edited("2 5 6 3 0.1 20 300;", "1 0 0 2 0 10 50 900; 2 0 0 2 4 0").generators;
    expect(generator.cost).toEqual({
      kind: "piecewise",
      points: [
        { mw: 0, cost: 10 },
        { mw: 50, cost: 900 },
      ],
    });
    expect(generator.reactiveCost).toEqual({ kind: "polynomial", coefficients: [0, 4] });
  });

  it("does not take the results of version 1 for angle limits", () => {
    const old = CASE.replace(
      "mpc = tiny\nmpc.version = '2';",
      "[baseMVA, bus, gen, branch, areas, gencost] = tiny",
    ).replaceAll("mpc.", "");
    expect(read(old.replace("1 0 0;", "1 91 33 -90 -30;"))).toEqual(tiny);
  });

  it("names what it does not model, once for each kind", () => {
    const { warnings } = read(`${CASE.replace("200 0;", "200 0 0 200 -9 9 -5 5;").replace("300;", "300 7;")}
      mpc.storage = [1 2; 3 4]; mpc.reserves.req = 25; mpc.genfuel = {'ng'}; mpc.bus_name = {'a'}; mpc.dclin = [1];`);
    expect(warnings).toEqual([
      expect.stringMatching(/storage \(2 rows\), reserves \(1 field\), dclin \(1 row; is "dcline" meant/),
      expect.stringMatching(/bus_name is ignored/),
      expect.stringMatching(/capability curves .* 1 generator/),
      expect.stringMatching(/beyond those that NCOST counts/),
    ]);
  });
});

describe("the syntax of a case", () => {
  it.each([
    ["commas", CASE.replace(/(?<=[\df]) +(?=[\dI-])/g, ", ")],
    ["rows that only a line ends", CASE.replaceAll(";\n", "\n")],
    ["another struct name", CASE.replaceAll("mpc", "grid")],
    ["a continuation", CASE.replace("90 30", "90 ... load ] here\n 30")],
    ["a continuation that touches a number", CASE.replace("90 30", "90...\n 30")],
    ["nested block comments", CASE.replace("  2 1", "%{\n 9 9 ];\n  %{\n%}\n 'x\n%}\n  2 1")],
    ["a %{ that is not alone on its line", CASE.replace("0.9;", "0.9; %{")],
    ["exponents", CASE.replace("0.01 0.1", "1d-2 .1E+0")],
    ["formulas", CASE.replace("90 30 0", "270/3 10 + 20 -0")],
    ["result columns", CASE.replaceAll("0.9;", "0.9 20 0 0 0;")],
    ["a closing end", `${CASE}end\n`],
    ["capitals", CASE.toUpperCase().replace("TINY", "tiny")],
  ])("may have %s", (_, text) => expect(read(text)).toEqual(tiny));

  it("keeps quotes, semicolons and percent signs in names", () => {
    const { buses } = read(`${CASE}mpc.bus_name = {\n 'O''Hare; 50% ]';\n "b ";\n};`);
    expect(buses.map(({ name }) => name)).toEqual(["O'Hare; 50% ]", "b"]);
  });

  it("rounds every decimal as the language does", () => {
    const decimal = fc.stringMatching(/^-?\d{1,12}\.\d{0,12}(e-?\d)?$/);
    fc.assert(
      fc.property(decimal, (text) => edited("90", text).buses[1].loadMw === Number(text)),
      { numRuns: 500 },
    );
  });
});

describe("statements after the tables", () => {
  const after = (statements: string) => read(`${CASE}define_constants;\n${statements}`);

  it("convert kilowatts and ohms", () => {
    const { buses, branches } = read(`${CASE}
      [PQ, PV, REF, NONE, BUS_I, BUS_TYPE, PD, QD, GS, BS, BUS_AREA, VM, ...
          VA, BASE_KV] = idx_bus;
      [~, ~, R, X] = idx_brch;
      ohms = (mpc.bus(1, BASE_KV) * 1e3)^2 / (mpc.baseMVA * 1e6);
      mpc.branch(:, [R X]) = mpc.branch(:, [R X]) / ohms;
      mpc.bus(:, [PD, QD]) = mpc.bus(:, [PD, QD]) / 1e3;`);
    expect(buses[1]).toMatchObject({ loadMw: 0.09, loadMvar: 0.03 });
    expect(branches[0].reactance).toBeCloseTo(0.064, 15);
  });

  it("take the columns of idx_brch in the order of its outputs", () => {
    const names = "a b c d e f g h i j k flow m n o p q least".replaceAll(" ", ", ");
    expect(read(`${CASE}[${names}] = idx_brch; mpc.bus(1, 3:4) = [flow least];`).buses[0]).toMatchObject({
      loadMw: 14,
      loadMvar: 12,
    });
  });

  it.each([
    ["-2^2", -4],
    ["2^-1", 0.5],
    ["sum(1./[2 4])", 0.75],
    ["2^3^2", 64],
    ["7 - 2 - 1", 4],
    ["sum([1 -2])", -1],
    ["numel([1 - 2])", 1],
    ["numel([1 (2)])", 2],
    ["sum([1, 2]' .* [3; 4])", 11],
    ["sin(acos(0.8))", 0.6],
    ["sum(10:-3:1)", 22],
    ["mpc.bus(end, PD)", 90],
    ["mpc.bus(mpc.bus(:, BUS_I) == 2, QD)", 30],
    ["~0 + (1 < 2 & 2 ~= 2 || 3 >= 3)", 2],
    ["round(-2.5) * size(mpc.bus, 1)", -6],
  ])("compute %s", (formula, value) => {
    expect(after(`mpc.bus(1, PD) = ${formula};`).buses[0].loadMw).toBeCloseTo(value, 12);
  });

  it.each([
    [0, 3],
    [1, 1],
    [2, 2],
  ])("take one arm of an if on %i", (constant, load) => {
    const text = `c = ${constant};\nif c == 1\n x = 1;\nelseif c, x = 2;\nelse\n x = 3;\nend\nmpc.bus(1, PD) = x; return\nmpc.bus(1, PD) = 9;`;
    expect(after(text).buses[0].loadMw).toBe(load);
  });

  it("select, add and delete rows, and leave copies alone", () => {
    const { generators, branches } = after(`saved = mpc;
      k = find(isinf(mpc.gen(:, QMAX))); mpc.gen(k, QMAX) = 50;
      mpc.gen = [mpc.gen; saved.gen]; mpc.gencost(end + 1, :) = mpc.gencost(1, :);
      mpc.branch(1, :) = [];`);
    expect(generators.map(({ qMaxMvar }) => qMaxMvar)).toEqual([50, Infinity]);
    expect(branches).toEqual([]);
  });

  it.each([
    ["system('ls');", /cannot interpret/],
    ["for k = 1:2, end", /cannot interpret/],
    ["mpc = scale_load(2, mpc);", /"scale_load" is not/],
    ["x = constructor(1);", /"constructor" is not/],
    ["mpc.bus(:, PDD) = 1;", /did you mean "PD"/],
    ["mpc.bus(:, PD) = [1 2 3];", /cannot put 1×3/],
    ["x = mpc.bus(3, 1);", /outside/],
    ["x = mpc.bus * mpc.bus;", /between matrices/],
    ["Mpc.baseMVA = 5;", /letter case/],
    ["if 1, x = 2;", /no end/],
    ["x = zeros(1e6, 1e6);", /limit/],
    ["x = 1:1e12;", /limit/],
    [`x = ${"(".repeat(1e4)}1`, /limit/],
    [`x = ${"[".repeat(1e4)}1`, /limit/],
    [`x = ${"1+".repeat(1e4)}1`, /limit/],
    ["if 1, ".repeat(1e4), /limit/],
  ])("are refused with their line: %#", (statement, reason) => {
    expect(refusal(() => after(statement))).toMatchObject({
      file: "tiny.m",
      line: 18,
      reason: expect.stringMatching(reason),
    });
  });
});

it.each([
  ["90 30", "90 3O", 6, /space or a comma/],
  ["90 30", "ninety 30", 6, /"ninety" is not a number/],
  ["90 30", "NaN 30", 6, /PD: is not a number/],
  ["90 30", "Inf 30", 6, /PD: must be a finite/],
  ["0 0 1 0 0;", "0 0 1 -30;", 12, /ANGMIN, but no ANGMAX/],
  [
    "200 0;\n];",
    "200 0 0 0;\n7 0 9 -9 1 100 1 200 0 0 0\n7 0 0 9 -9 1 100 1 50 0 0 0];\nmpc.gen(3, :) = [];",
    10,
    /11 values where others have 12/,
  ],
  ["90 30 0", "90 30", 6, /12 values where others have 13/],
  ["0.01 0.1", "0,01 0,1", 12, /decimal commas/],
  ["2 1 90", "7 1 90", 6, /bus 7 is listed twice/],
  ["2 1 90", "2 5 90", 6, /BUS_TYPE/],
  ["7 2 0.01", "7 3 0.01", 12, /T_BUS: there is no bus 3/],
  ["0.01 0.1", "0 0", 12, /needs an impedance/],
  ["200 0;", "200;", 9, /at least 10 columns/],
  ["6 3 0.1", "6 4 0.1", 15, /NCOST/],
  ["2 5 6 3 0.1 20 300", "1 0 0 2 5 1 5 2", 15, /must rise/],
  ["= 100", "= 0", 3, /baseMVA/],
  ["0.9;\n];", "0.9;\n", 8, /\[ of line 4 is never closed/],
  ["mpc.branch", "mpc.brnach", 11, /is "brnach" meant/],
  [CASE.slice(CASE.indexOf(" 0.1 0 ")), "", 12, /cut short/],
  [CASE.slice(CASE.indexOf("mpc.branch")), "", 10, /cut short/],
])("refuses a faulty case with its line: %#", (from, to, line, message) => {
  expect(refusal(() => edited(from, to))).toMatchObject({ line, message: expect.stringMatching(message) });
});
