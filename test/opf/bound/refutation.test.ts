import { afterEach, describe, expect, it, vi } from "vitest";
import { boundOpf } from "../../../src/index.js";
import { readNetwork } from "../../../src/node.js";
import * as proofs from "../../../src/opf/bound/jobs/proof.js";

const mesh30 = await readNetwork("cases/mesh30.m");
const cost = (await boundOpf(mesh30)).upperBound!;

const { prove } = proofs;
afterEach(() => vi.restoreAllMocks());

function boundWith(spoil: (bound: number, call: number) => number, options = {}) {
  let calls = 0;
  vi.spyOn(proofs, "prove").mockImplementation(async (...args) => {
    const proof = await prove(...args);
    return { ...proof, bound: spoil(proof.bound, ++calls) };
  });
  return boundOpf(mesh30, options);
}

describe("a bound above a checked dispatch", () => {
  it.each([{}, { method: "sdp" }, { targetGap: 0.01 }])("fails under %j", async (options) => {
    const result = await boundWith(() => 1.0001 * cost, options);
    expect(result).toMatchObject({ status: "failed", lowerBound: null, gapPercent: null, certified: false });
    expect(result.message).toMatch(/soc level 1.*refutes/);
    expect(result.steps.map(({ lowerBound }) => lowerBound)).toEqual([1.0001 * cost]);
  });

  it("fails where a later step claims that no dispatch exists", async () => {
    const result = await boundWith((bound, call) => (call === 2 ? Infinity : bound), { method: "sdp" });
    expect(result).toMatchObject({ status: "failed", lowerBound: null, upperBound: cost });
    expect(result.message).toMatch(/no dispatch exists.*refutes/);
  });

  it("closes the gap where the tolerance of the check explains it", async () => {
    expect(await boundWith(() => cost * (1 + 1e-7))).toMatchObject({ lowerBound: cost, gapPercent: 0 });
  });
});
