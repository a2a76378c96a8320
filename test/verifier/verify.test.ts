import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { boundOpf, createNetwork, InputError, verifyCertificate } from "../../src/index.js";
import { readNetwork, writeNetwork } from "../../src/node.js";
import { scratchFolder } from "../support/cli.js";
import { gridconeInProcess } from "../support/in-process.js";
import { withLoad } from "../support/opf-reference.js";
import { nudged } from "../support/solvable-network.js";

const mesh5 = await readNetwork("cases/mesh5.m");
/** Version 1 of the format, with every kind of multiplier. Every later release must accept it. */
const [keptCase, kept] = [
  await readNetwork("test/verifier/version-1/case.json"),
  JSON.parse(readFileSync("test/verifier/version-1/certificate.json", "utf8")),
];

function changed(change: (copy) => unknown) {
  const copy = structuredClone(kept);
  change(copy);
  return copy;
}

describe("a certificate", () => {
  it("of version 1 gives both bounds", () => {
    const { valid, lowerBound, upperBound, maxViolation } = verifyCertificate(keptCase, kept);
    expect([valid, lowerBound! >= kept.bound, maxViolation! < 1e-6]).toEqual([true, true, true]);
    expect(upperBound! / lowerBound!).toBeCloseTo(1, 3);
  });

  it("with a higher claim is not valid, and still gives what it proves", () => {
    const { lowerBound } = verifyCertificate(keptCase, kept);
    for (const bound of [lowerBound! * (1 + 1e-15), "infeasible"]) {
      expect(verifyCertificate(keptCase, { ...kept, bound })).toMatchObject({
        valid: false,
        lowerBound,
        message: expect.stringMatching(/short of the claim/),
      });
    }
  });

  const scale = (entries: number[][], column: number) =>
    entries.forEach((entry) => (entry[column] = 1.5 * entry[column] + 1));
  it.each<[string, (proof) => unknown]>([
    ...[1, 2, 3].map((column) => [`buses[${column}]`, (proof) => scale(proof.buses, column)]),
    ...[2, 3, 4, 5].map((column) => [`ratings[${column}]`, (proof) => scale(proof.ratings, column)]),
    ...[2, 3, 4, 5].map((column) => [`boxes[${column}]`, (proof) => scale(proof.boxes, column)]),
    ...[1, 2].map((column) => [`angles[${column}]`, (proof) => scale(proof.angles, column)]),
    ["power factors", (proof) => scale(proof.powerFactors, 1)],
    ["products", (proof) => (proof.levelTwo.products = [])],
    ["squared ratings", (proof) => scale(proof.levelTwo.ratings, 2)],
    ["squared outputs", (proof) => scale(proof.levelTwo.outputs, 1)],
    ["squares", (proof) => proof.levelTwo.squares.forEach((square) => (square.constant *= 1.5))],
    ["the shift", (proof) => (proof.levelTwo.shift = 1)],
    ["a split's value", (proof) => (proof.splits[0].value += proof.splits[0].side === "below" ? 0.1 : -0.1)],
    [
      "a split's side",
      (proof) => (proof.splits[0].side = proof.splits[0].side === "below" ? "above" : "below"),
    ],
    ["a split's proof", (proof) => (proof.splits[0].proof = {})],
  ] as never)("is not valid with spoiled %s", (_, spoil) => {
    const { valid, lowerBound } = verifyCertificate(
      keptCase,
      changed((copy) => spoil(copy.proof)),
    );
    expect([valid, (lowerBound ?? -Infinity) < kept.bound]).toEqual([false, true]);
  });

  it.each([
    ["buses", 2, "loadMw", -1],
    ["branches", 0, "ratingMva", 5],
    ["branches", 1, "reactance", 0.01],
    ["branches", 1, "shiftDeg", 1],
  ])("is not valid for a case in which %s[%i].%s differs", (table, row, field, amount) => {
    const proofAlone = { ...kept, dispatch: undefined };
    expect(verifyCertificate(nudged(keptCase, table, row, field, amount), proofAlone).valid).toBe(false);
  });

  it("is not valid for another network, nor for the problem without tied loads", () => {
    expect(verifyCertificate(mesh5, kept)).toMatchObject({
      valid: false,
      lowerBound: null,
      upperBound: null,
    });
    expect(verifyCertificate(keptCase, { ...kept, tieLoadQ: false }).message).toMatch(
      /no fixed power factor/,
    );
  });
});

describe("the dispatch of a certificate", () => {
  const alone = { ...kept, bound: -1e9, proof: {} };
  const { buses, generators, dcLines } = kept.dispatch;
  const past = (table: string, row: number, change: object) => ({
    ...keptCase,
    [table]: keptCase[table].with(row, { ...keptCase[table][row], ...change }),
  });

  it.each([
    ["buses", 0, { vmMax: buses[0][1] - 1e-4 }],
    ["buses", 2, { loadMw: keptCase.buses[2].loadMw + 0.01 }],
    ["buses", 2, { loadMvar: keptCase.buses[2].loadMvar + 0.01 }],
    ["generators", 0, { pMinMw: generators[0][1] + 0.01 }],
    ["generators", 0, { qMaxMvar: generators[0][2] - 0.01 }],
    ["generators", 2, { qMinMvar: -11 }],
    ["dcLines", 0, { pMaxMw: dcLines[0][1] - 0.01 }],
    ["dcLines", 0, { fromEnd: { qMinMvar: dcLines[0][2] + 0.01, qMaxMvar: 99 } }],
    ["dcLines", 0, { toEnd: { qMinMvar: dcLines[0][3] + 0.01, qMaxMvar: 99 } }],
    ["branches", 0, { ratingMva: keptCase.branches[0].ratingMva - 0.01 }],
    ["branches", 0, { angleMaxDeg: buses[0][2] - buses[1][2] - 0.01 }],
  ])("fails where %s[%i] has %j", (table, row, change) => {
    expect(verifyCertificate(keptCase, alone).valid).toBe(true);
    expect(verifyCertificate(past(table, row, change), alone)).toMatchObject({
      valid: false,
      upperBound: null,
      message: expect.stringMatching(/dispatch misses/),
    });
  });

  it("must list each element once", () => {
    const dispatch = { ...kept.dispatch, generators: [...generators, generators[0]] };
    expect(verifyCertificate(keptCase, { ...alone, dispatch }).message).toMatch(
      /each generator in service once/,
    );
  });
});

describe("what is no certificate is refused:", () => {
  const nested = (depth: number) =>
    depth === 0 ? {} : { splits: [{ ...kept.proof.splits[0], proof: nested(depth - 1) }] };
  it.each(
    [
      [null, /format: must be "gridcone-certificate"/],
      [{ ...kept, version: 2 }, /version: 2 needs a newer release/],
      [{ ...kept, bound: "1" }, /bound: must be a number/],
      [{ ...kept, proof: undefined }, /proof: is required/],
      [{ ...kept, proof: { bus: [] } }, /proof.bus: is not a known field/],
      [{ ...kept, proof: { buses: [[1, 2, 3]] } }, /proof.buses\[0\]: must be a list of 4/],
      [{ ...kept, proof: { buses: [[1, 2, 3, 1e300]] } }, /proof.buses\[0\]\[3\]: must be a number between/],
      [
        { ...kept, proof: { boxes: [["bus", 1, 0, 0, 0, -1]] } },
        /boxes\[0\]\[5\]: must be a number between 0/,
      ],
      [{ ...kept, proof: { ratings: [["to", 1, 0, 0, 0, -1]] } }, /between 0/],
      [{ ...kept, proof: { angles: [[1, 0, 0, -1, 0]] } }, /between 0/],
      [{ ...kept, proof: { levelTwo: { shift: -1 } } }, /between 0/],
      [{ ...kept, proof: { levelTwo: { shift: 0, ratings: [["to", 1, -1]] } } }, /between 0/],
      [{ ...kept, proof: { buses: new Array(1e6) } }, /too many entries/],
      [{ ...kept, proof: { splits: new Array(1e6) } }, /too many entries/],
      [{ ...kept, proof: nested(30) }, /nested 25 deep at most/],
    ].map(([file, message]) => [message, file]),
  )("%s", (message, file) => {
    expect(() => verifyCertificate(keptCase, file)).toThrow(InputError);
    expect(() => verifyCertificate(keptCase, file)).toThrow(message);
  });
});

describe("boundOpf", () => {
  const twoBuses = (
    load: object,
    generator: object,
    branches = [{ from: 1, to: 2, resistance: 0.01, reactance: 0.1 }],
  ) =>
    createNetwork({
      buses: [{ id: 1 }, { id: 2, loadMw: 50, ...load }],
      generators: [{ bus: 1, pMaxMw: 200, cost: 20, ...generator }],
      branches,
    });

  it.each([
    ["an overload", withLoad(mesh5, 10), {}],
    ["a load that is cut off", twoBuses({}, {}, []), { method: "dsos" }],
    ["a surplus that only tightening rules out", twoBuses({}, { pMinMw: 55 }), { targetGap: 0.1 }],
  ] as const)("proves %s infeasible", async (_, network, options) => {
    const { certificate, status } = await boundOpf(network, { ...options, certificate: true });
    expect(status).toBe("infeasible");
    expect(verifyCertificate(network, certificate)).toMatchObject({
      valid: true,
      infeasible: true,
      claim: "infeasible",
    });
  });

  it.each([
    ["sdp", { charging: 0 }],
    ["sdp", { charging: 0.1, tap: 1.02 }],
    ["soc", { charging: 0 }],
  ] as const)("proves level 2 of %s beside a rated branch to an empty bus: %j", async (method, branch) => {
    const empty = { ...mesh5.buses[1], id: 6, type: "pq", loadMw: 0, loadMvar: 0, shuntMw: 0, shuntMvar: 0 };
    const stub = { ...mesh5.branches[0], from: 2, to: 6, ratingMva: 100, ...branch };
    const network = { ...mesh5, buses: [...mesh5.buses, empty], branches: [...mesh5.branches, stub] };
    const { certificate, lowerBound } = await boundOpf(network, { method, level: 2, certificate: true });
    expect(verifyCertificate(network, certificate).lowerBound! / lowerBound!).toBeGreaterThan(1 - 1e-5);
  });

  it("gives a certificate however early it is stopped", async () => {
    const { certificate } = await boundOpf(mesh5, { timeLimit: 0, certificate: true });
    expect(verifyCertificate(mesh5, certificate).valid).toBe(true);
  });

  it("says why where open limits allow no certificate", async () => {
    const { certificate, warnings } = await boundOpf(twoBuses({ vmMax: null }, { pMinMw: null }), {
      certificate: true,
    });
    expect([certificate, warnings.join()]).toEqual([
      null,
      expect.stringMatching(/No certificate.*voltage of bus 2/),
    ]);
  });

  it("states both bounds where the file proves less", async () => {
    const result = await boundOpf(twoBuses({ vmMax: null }, {}), { certificate: true });
    expect([result.certificateBound, result.lowerBound! > 1000]).toEqual([0, true]);
    expect(result.warnings.join()).toMatch(
      /proves a lower bound of 0 .* not the reported .*voltage of bus 2/,
    );
  });
});

describe("gridcone verify", () => {
  it("checks what bound wrote, with the exit codes 0, 1 and 2", async () => {
    const path = join(scratchFolder(), "proof.json");
    const bound = (await gridconeInProcess("bound", "cases/mesh5.m", "--certificate", path, "--json")).json();
    expect(bound).not.toHaveProperty("certificate");
    const good = await gridconeInProcess("verify", "cases/mesh5.m", path, "--json");
    expect([good.code, good.json().valid, good.json().claim]).toEqual([0, true, bound.certificateBound]);
    expect(good.json().lowerBound / bound.lowerBound).toBeCloseTo(1, 6);
    expect(good.json().upperBound / bound.upperBound).toBeCloseTo(1, 12);
    expect((await gridconeInProcess("verify", "cases/mesh5.m", path)).stdout).toMatch(
      /^Valid: [^]*no exact proof/,
    );
    expect(await gridconeInProcess("verify", "cases/mesh30.m", path)).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/^Not valid/),
    });
    writeFileSync(path, readFileSync(path, "utf8").replace('"version": 1', '"version": 7'));
    expect(await gridconeInProcess("verify", "cases/mesh5.m", path)).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(/proof.json:3: version: 7 needs/),
    });
  });

  it("gets a proof of infeasibility from a bound that exits with 1", async () => {
    const [overloaded, path] = ["overloaded.json", "proof.json"].map((name) => join(scratchFolder(), name));
    await writeNetwork(overloaded, withLoad(mesh5, 10));
    expect((await gridconeInProcess("bound", overloaded, "--certificate", path)).code).toBe(1);
    expect((await gridconeInProcess("verify", overloaded, path)).stdout).toMatch(
      /^Valid: no AC dispatch exists/,
    );
  });
});
