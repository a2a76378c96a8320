import { describe, expect, it } from "vitest";
import { clearMarket, createMarket, createNetwork } from "../../src/index.js";
import { dispatchLayers } from "../../src/report/figures/dispatch-stack.js";
import { mapPoints, spreadTwins } from "../../src/report/figures/map.js";

describe("the map", () => {
  const busesAt = (...places: number[][]) =>
    createNetwork({ buses: places.map(([longitude, latitude], id) => ({ id, longitude, latitude })) }).buses;

  it("crosses the date line, and puts a bus without coordinates beside its neighbour", () => {
    const points = mapPoints(busesAt([179, 0], [-179, 0], [178, 0], []), [[1, 3]])!;
    expect(points.map(([x]) => x)).toEqual([0, 2, -1, 2]);
    expect(new Set(spreadTwins(points, 1).map(String)).size).toBe(4);
  });

  it("is not drawn where coordinates are few, all alike, or out of a bus's reach", () => {
    expect(
      mapPoints(busesAt([1, 1], [2, 2], [], []), [
        [0, 2],
        [1, 3],
      ]),
    ).toBeUndefined();
    expect(mapPoints(busesAt([0, 0], [0, 0]), [])).toBeUndefined();
    expect(mapPoints(busesAt([1, 1], [2, 2], [3, 1], []), [])).toBeUndefined();
  });
});

describe("the dispatch stack", () => {
  const layersOf = async (input) => {
    const market = createMarket(input);
    return dispatchLayers(await clearMarket(market), market);
  };
  const units = Array.from({ length: 12 }, (_, k) => ({
    name: `u${k}`,
    maxMw: 20 - k,
    marginalCost: 10 + k,
  }));

  it("adds up to demand, by fuel and with stores", async () => {
    const layers = await layersOf({
      demand: [30, 170],
      units: units.map((unit, k) => ({ ...unit, fuel: k < 2 ? "coal" : `fuel ${k}` })),
      storage: [{ name: "battery", maxChargeMw: 5, maxDischargeMw: 5, maxLevelMwh: 5 }],
    });
    expect(layers[0]).toMatchObject({ name: "coal", mw: [expect.closeTo(35), expect.closeTo(39)] });
    expect(layers.slice(-2).map(({ name }) => name)).toEqual(["2 other fuels", "storage"]);
    expect([0, 1].map((t) => layers.reduce((sum, { mw }) => sum + mw[t], 0))).toEqual([
      expect.closeTo(30),
      expect.closeTo(170),
    ]);
  });

  it("names its bands by cost per MWh, whatever the period", async () => {
    const layers = await layersOf({ demand: [170, 170], periodMinutes: 15, units });
    expect(layers[0].name).toBe("2 units at 10–11 $/MWh");
  });
});
