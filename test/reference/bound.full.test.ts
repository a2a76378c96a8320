import { describe, it } from "vitest";
import { checkSdpBound, checkSocBound, pglibRows } from "../support/bound-reference.js";
import { hasData } from "../support/shared.js";

describe.skipIf(!hasData("pglib-opf"))("bounds on the large PGLib-OPF cases", () => {
  it.each(pglibRows(1001, Infinity))(
    "soc agrees with the reference, and holds when cut short: $file",
    checkSocBound,
  );
  it.each(pglibRows(301, 3022))("sdp is never weaker than soc: $file", checkSdpBound);
});
