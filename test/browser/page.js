// What the test runs inside the page.
import { boundOpf, clearMarket, createMarket, parseMarket, parseNetwork } from "../../dist/bundle/index.js";

async function solveAll({ offers, network }) {
  const units = [
    { name: "base", minMw: 20, maxMw: 100, marginalCost: 10, startupCost: 100, rampCost: 0.01 },
    { name: "peak", minMw: 10, maxMw: 100, marginalCost: 30, startupCost: 50 },
  ];
  const auction = await clearMarket(await parseMarket(offers, { demand: 60 }));
  const day = await clearMarket(createMarket({ demand: [80, 150], units }));
  const bound = await boundOpf(await parseNetwork(network));
  return {
    auction: auction.totalCost,
    day: day.totalCost,
    bound: bound.lowerBound,
    certified: bound.certified,
  };
}

globalThis.solveAll = solveAll;
