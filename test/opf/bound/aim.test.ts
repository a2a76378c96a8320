import { describe, expect, it, vi } from "vitest";
import { boundOpf, verifyCertificate } from "../../../src/index.js";
import * as aim from "../../../src/opf/bound/search/aim.js";
import { operatedNetwork } from "../../support/operated-network.js";

describe("the gap that tightening aims at", () => {
  const pace = { elapsedSeconds: 300, remainingSeconds: 200, roundSeconds: 100 };

  it("is what the rounds that are left may reach, where that is far from the target", () => {
    expect(aim.aimedGap(0.1, 1.6, pace)).toBeCloseTo(0.9, 12);
    expect(aim.aimedGap(0.1, 1.6, { ...pace, remainingSeconds: 1 })).toBeCloseTo(1.2, 12);
  });

  it.each([
    ["without a time limit", 1.6, { remainingSeconds: Infinity }],
    ["early in the run", 1.6, { elapsedSeconds: 90 }],
    ["near the target", 0.3, {}],
    ["without an upper bound", Infinity, {}],
  ])("is the target %s", (_, gap, change) => {
    expect(aim.aimedGap(0.1, gap, { ...pace, ...change })).toBe(0.1);
  });

  it("does not keep the search from the target, once it is reached", async ({ onTestFinished }) => {
    const { network } = operatedNetwork(66, 5);
    const spy = vi.spyOn(aim, "aimedGap").mockImplementationOnce((_, gap) => 0.9 * gap);
    onTestFinished(() => spy.mockRestore());
    const { status, certificate, lowerBound } = await boundOpf(network, {
      targetGap: 1e-3,
      certificate: true,
    });
    expect([status, spy.mock.calls.length > 1]).toEqual(["optimal", true]);
    expect(verifyCertificate(network, certificate)).toMatchObject({ valid: true, claim: lowerBound });
  });
});
