import { describe, it } from "vitest";
import { checkSdpBound, checkSocBound, pglibRows } from "../support/bound-reference.js";
import { hasData } from "../support/shared.js";

describe.skipIf(!hasData("pglib-opf"))("bounds on the small PGLib-OPF cases", () => {
  it.each(pglibRows(0, 1000))(
    "soc agrees with the reference, and holds when cut short: $file",
    checkSocBound,
  );
  it.each(pglibRows(0, 300))("sdp reaches the reference, and soc: $file", checkSdpBound);
});
