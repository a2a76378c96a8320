import { describe, it } from "vitest";
import { expectSecureOptimum } from "../support/contingency-reference.js";
import { expectedRows, hasData } from "../support/shared.js";

describe.skipIf(!hasData("pglib-opf"))("the N-1 dispatch", () => {
  it.each(expectedRows("contingencies.csv").filter(({ buses }) => buses > 39))(
    "of $case",
    expectSecureOptimum,
  );
});
