import { describe, expect, it } from "vitest";
import { solveOpf } from "../../src/index.js";
import { expectKnownOptimum, readPublicCase } from "../support/opf-reference.js";
import { expectedRows, hasData } from "../support/shared.js";

describe.skipIf(!hasData("pglib-opf"))("optimal power flow on large cases", () => {
  it.each(expectedRows("pglib-opf.csv").filter(({ buses }) => buses > 2000))("$file", expectKnownOptimum);

  // Their twin generators lead to saddle points.
  it.each(["case6470rte.m", "case13659pegase.m"])("%s", async (file) => {
    const { status, maxViolation } = await solveOpf(await readPublicCase(file));
    expect(status).toBe("optimal");
    expect(maxViolation).toBeLessThan(1e-6);
  });
});
