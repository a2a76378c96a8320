import { describe, expect, it } from "vitest";
import { type Network, parseNetwork, solvePowerFlow } from "../../src/index.js";
import { formatMatpower } from "../../src/formats/matpower/write.js";
import { DEVICES, type Equipment, VOLTAGES, arriving, solvedRaw } from "../support/solved-raw.js";

const read = (equipment: Equipment) => parseNetwork(solvedRaw(equipment));

async function expectSolution(network: Network, digits = 7) {
  for (const qLimits of [false, true]) {
    const { buses, message } = await solvePowerFlow(network, { qLimits });
    expect(
      buses.map(({ vm, vaDeg }) => [vm, vaDeg]),
      message,
    ).toEqual(VOLTAGES.map(([vm, va]) => [expect.closeTo(vm, digits), expect.closeTo(va, digits - 2)]));
  }
}

const plant = (bus: number, fields: string, percent = 100) =>
  `${bus},'1',${fields},100,0,1,0,0,1,1,${percent}`;

describe("a solved RAW file gives its own voltages", () => {
  const cases: Record<string, Equipment> = {
    "with a swing past its reactive limits": {},
    "with a plant that regulates a remote bus": {
      GENERATOR: [plant(4, "20,0,90,-90,0.975,3")],
      takes: { 4: [-20, -35] },
      plants: [4],
      flat: true,
    },
    "with two plants that share a remote bus by RMPCT": {
      GENERATOR: [plant(2, "0,0,90,-90,0.975,3", 25), plant(4, "0,0,90,-90,0.975,3", 75)],
      takes: { 2: [0, -10], 4: [0, -30] },
      plants: [2, 4],
      flat: true,
    },
    "with one of them at its limit": {
      GENERATOR: [plant(2, "0,6,6,-6,0.975,3"), plant(4, "0,30,90,-90,0.975,3")],
      takes: { 2: [0, -6], 4: [0, -30] },
      plants: [2, 4],
    },
    "with a remote and a local plant": {
      GENERATOR: [plant(3, "0,0,90,-90,0.975,0", 40), plant(4, "0,0,90,-90,0.975,3", 60)],
      takes: { 3: [0, -8], 4: [0, -12] },
      plants: [3, 4],
      flat: true,
    },
    "with plants at their upper and lower limits": {
      GENERATOR: [plant(2, "0,15,15,-15,1.05,0"), plant(4, "0,-9,9,-9,0.95,0")],
      takes: { 2: [0, -15], 4: [0, 9] },
      plants: [2, 4],
    },
    "with a plant of fixed reactive output": {
      GENERATOR: [plant(2, "40,0,-5,-5,1.06,0")],
      takes: { 2: [-40, 5] },
      plants: [2],
      flat: true,
    },
    "with a VSC line and a STATCOM": DEVICES,
    "with a STATCOM alone": { "FACTS DEVICE": ["'S',3,0,1"], takes: { 3: [0.5, -25] } },
  };

  it.each(Object.entries(cases))("%s", async (_, equipment) => {
    await expectSolution(read(equipment));
    await expectSolution(parseNetwork(formatMatpower(read(equipment))));
  });

  it("with a line-commutated DC line", async () => {
    // 0.4 kA through 5 ohms into 250 kV. The MVAr are those of an independent solution of the bridge equations.
    const converter = (bus: number, angle: number) => `${bus},2,${angle},${angle},0,8,132,0.75,1`;
    const lines = ["'LINK',1,5,-100,250", converter(2, 15), converter(3, 18)];
    const network = read({
      "TWO-TERMINAL DC": lines,
      takes: { 2: [100.8, 35.3], 3: [-100, 39.9] },
      flat: true,
    });
    expect(network.dcLines[0]).toMatchObject({
      fromEnd: { qMvar: expect.closeTo(-35.3, 1) },
      toEnd: { qMvar: expect.closeTo(-39.9, 1) },
    });
    await expectSolution(network, 3);
  });
});

it("takes a converter's angle from its tap and voltage, where that is within its limits", () => {
  // Without commutating reactance the power factor is the ratio of the DC voltage to its no-load value.
  const ratio = 250 / 0.8 / ((3 * Math.SQRT2) / Math.PI) / 0.975 / 132;
  const lines = ["'LINK',1,0,100,250", "2,1,0,0", `3,1,90,5,0,0,132,${ratio * 1.05},1.05`];
  const { dcLines, warnings } = read({ "TWO-TERMINAL DC": lines });
  expect(dcLines[0].toEnd.qMvar).toBeCloseTo(-75, 9);
  expect(warnings).toContainEqual(expect.stringMatching(/without usable bridge data.*\(1 /));
});

it("holds devices at what they take, and leaves them out of a file that is not solved", () => {
  const { dcLines, warnings } = read(DEVICES);
  expect(dcLines).toMatchObject([
    { from: 2, to: 3, pMaxMw: expect.closeTo(31, 8), lossMw: expect.closeTo(1, 8) },
  ]);
  expect(warnings.join()).toMatch(/VSC DC lines are held.*FACTS devices are held/);
  const unsolved = read({ ...DEVICES, flat: true });
  expect(unsolved.dcLines).toEqual([]);
  expect(unsolved.warnings.join()).toMatch(/VSC DC lines are not modelled/);
});

it("holds the three terminals of a DC grid", () => {
  const grid = ["'M',3,0,0,1", "1,2", "2,2", "3,2"];
  const text = solvedRaw({ "MULTI-TERMINAL DC": grid, takes: { 2: [-10, 3], 3: [-20, 7] } });
  const [mw] = arriving(1);
  return expectSolution(parseNetwork(text.replace(`1,'1',${-mw}`, `1,'1',${32 - mw}`)));
});

it("frees a plant that the file shows at a limit, once it no longer needs it", async () => {
  const network = read({ GENERATOR: [plant(2, "0,15,15,-15,1.0,0")], takes: { 2: [0, -15] }, plants: [2] });
  expect((await solvePowerFlow(network)).limitedBuses).toEqual([2]);
  const buses = network.buses.map((bus) => (bus.id === 2 ? { ...bus, loadMvar: bus.loadMvar - 25 } : bus));
  const eased = await solvePowerFlow({ ...network, buses });
  expect([eased.limitedBuses, eased.buses[1].vm]).toEqual([[], 1]);
});

it("limits one of two plants that share a bus, and lets the other make up for it", async () => {
  const GENERATOR = [plant(2, "0,0,6,-6,0.975,3"), plant(4, "0,0,90,-90,0.975,3")];
  const network = read({ GENERATOR, takes: { 2: [0, -6], 4: [0, -30] }, plants: [2, 4], flat: true });
  const { generators, limitedBuses } = await solvePowerFlow(network, { qLimits: true });
  expect(limitedBuses).toEqual([2]);
  expect(generators[2].qMvar).toBeCloseTo(30, 6);
});

it("lets a swing bus without a generator supply the power flow, and says how much", async () => {
  const network = parseNetwork(solvedRaw({}).replace(/^1,'1',.*\n/m, ""));
  await expectSolution(network);
  const { generators, warnings } = await solvePowerFlow(network);
  expect(generators).toEqual([]);
  expect(warnings.at(-1)).toContain(`${(-arriving(1)[0]).toFixed(3)}`);
});

it("adds the drop in a converter's resistance to a rectifier's voltage, and takes it from an inverter's", () => {
  // 0.4 kA through two bridges of 1 ohm drops 1.6 kV. At 45° without overlap, the MVAr equal the MW on the AC side.
  const lines = ["'LINK',1,5,-100,250", "2,2,45,45,1,0,132", "3,2,45,45,1,0,132"];
  const [{ pMw, lossMw, fromEnd, toEnd }] = read({ "TWO-TERMINAL DC": lines }).dcLines;
  expect([pMw, lossMw, fromEnd.qMvar, toEnd.qMvar]).toEqual(
    [101.44, 2.08, -101.44, -99.36].map((value) => expect.closeTo(value, 9)),
  );
});

it("counts buses that a tie joins as one, since their stored voltages do not show its flow", () => {
  const text = solvedRaw({ ...DEVICES, takes: { 2: [31, 4], 3: [-30 + 20, -12] } })
    .replace("0 / END OF BUS", `5,'TIED',132,1,1,1,1,${VOLTAGES[2]}\n$&`)
    .replace("0 / END OF LOAD", "5,'1',1,1,1,20,0\n$&")
    .replace("0 / END OF BRANCH", "3,5,'1',0,0\n$&");
  expect(parseNetwork(text).dcLines).toMatchObject([{ lossMw: expect.closeTo(1, 8) }]);
});
