import { describe, expect, it } from "vitest";
import { boundOpf, createNetwork } from "../../../src/index.js";
import { toGrid } from "../../../src/network/grid.js";
import { firstCliqueLimit, nextCliqueLimit } from "../../../src/opf/bound/search/clique-limit.js";
import { coveringCliques } from "../../../src/opf/hierarchy/circuit/neighbourhood.js";
import { buildSdp } from "../../../src/opf/hierarchy/hermitian/sdp.js";
import { sdpSize } from "../../../src/opf/hierarchy/size.js";
import { solveConic } from "../../../src/solver/conic/solve.js";
import { randomStream } from "../../support/random.js";

/** A congested ring with many chords, so that its cliques are large. */
function tangledNetwork(seed, count) {
  const random = randomStream(seed);
  const ids = [...Array(count).keys()];
  const branch = (from, step) => ({
    from,
    to: (from + step) % count,
    resistance: 0.02 * random(),
    reactance: 0.05 + 0.3 * random(),
    ratingMva: 15 + 30 * random(),
  });
  return createNetwork({
    buses: ids.map((id) => ({ id, loadMw: 50 * random(), loadMvar: 10 * random() })),
    generators: ids.map((bus) => ({
      bus,
      pMaxMw: 300,
      qMinMvar: -50,
      qMaxMvar: 50,
      cost: bus % 5 ? 50 : 10,
    })),
    branches: ids.flatMap((id) => [
      branch(id, 1),
      branch(id, 2 + Math.floor((count - 3) * random())),
      branch(id, 5),
    ]),
  });
}

describe("on a network with large cliques", () => {
  const network = tangledNetwork(1, 18);
  const grid = toGrid(network);
  const optimum = async (strengthening) =>
    (await solveConic(buildSdp(grid, strengthening).model.compile())).objective;

  it("sdp gives the bound of the real blocks over plain voltages", async () => {
    expect(
      coveringCliques(grid, []).cliques.filter(({ vertices }) => vertices.length >= 8).length,
    ).toBeGreaterThan(1);
    const { lowerBound } = await boundOpf(network, { method: "sos", local: false });
    expect((await optimum(undefined)) / lowerBound).toBeCloseTo(1, 6);
  });

  it("limited cliques give a bound between that of soc and that of the whole ones", async () => {
    const { lowerBound: soc } = await boundOpf(network, { local: false });
    const [limited, whole] = [
      await optimum({ capped: [], raised: [], cliqueLimit: 4 }),
      await optimum({ capped: [], raised: [] }),
    ];
    expect(limited).toBeGreaterThan(1.0001 * soc);
    expect(limited).toBeLessThan(0.9999 * whole);
  });
});

describe("the search's limit on cliques", () => {
  const sizes = (grid) => (cliqueLimit) => sdpSize(grid, { capped: [], raised: [], cliqueLimit });
  const huge = sizes(toGrid(tangledNetwork(1, 400)));

  it("is there only where whole cliques are dear", () => {
    expect(huge(undefined).fits).toBe(false);
    expect([firstCliqueLimit(sizes(toGrid(tangledNetwork(1, 18)))), firstCliqueLimit(huge)]).toEqual([
      undefined,
      16,
    ]);
  });

  it("grows while time and memory allow", () => {
    expect([nextCliqueLimit(16, huge, 1, Infinity), nextCliqueLimit(16, huge, 1, 1)]).toEqual([24, 16]);
    expect(nextCliqueLimit(100, huge, 1, Infinity)).toBe(100);
  });
});
