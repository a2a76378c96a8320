import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { createMarket } from "../../src/market/input/create.js";
import { layOut } from "../../src/report/figures/layout.js";
import { Timeline } from "../../src/market/model/timeline.js";
import { supplyCurveOf } from "../../src/market/resources/thermal/supply-curve.js";
import { curveOf } from "../../src/report/figures/supply-curve.js";

describe("the layout", () => {
  it("unfolds a lattice: neighbours lie a link apart, and no two buses meet", () => {
    const side = 15;
    const links: [number, number][] = [];
    for (let node = 0; node < side * side; node++) {
      if (node % side > 0) links.push([node - 1, node]);
      if (node >= side) links.push([node - side, node]);
    }
    const points = layOut(side * side, links);
    const distance = (a: number, b: number) =>
      Math.hypot(points[a][0] - points[b][0], points[a][1] - points[b][1]);
    expect(Math.max(...links.map(([a, b]) => distance(a, b)))).toBeLessThan(2);
    const nearest = points.map((_, a) =>
      Math.min(...points.map((_, b) => (a === b ? Infinity : distance(a, b)))),
    );
    expect(Math.min(...nearest)).toBeGreaterThan(0.4);
  });

  it("places any graph, with islands, loops and parallel links", () => {
    fc.assert(
      fc.property(fc.array(fc.tuple(fc.nat(11), fc.nat(11))), (links) =>
        layOut(12, links)
          .flat()
          .every((value) => value >= 0 && value < 50),
      ),
    );
  });
});

describe("the supply curve", () => {
  it("adds offers side by side, with minimum outputs and ramp costs", () => {
    const { units } = createMarket({
      units: [
        { name: "flat", minMw: 2, maxMw: 10, marginalCost: 4 },
        // Its offer runs from 3 − 2·0.5·1 = 2 up to 3 + 2·0.5·5 = 8.
        { name: "ramping", maxMw: 6, marginalCost: 3, rampCost: 0.5, previousMw: 1 },
      ],
    });
    const corners = [...new Set(curveOf(supplyCurveOf(units, new Timeline(1), 100), [0, 9]).map(String))];
    expect(corners).toEqual(["2,0", "2,2", "4,4", "12,4", "16,8", "16,9"]);
  });
});
