// Dispatch with the commitment fixed on a DC network: `clear` on an open market beside a fresh `clearMarket`.
import { clearMarket, createMarket, openMarket } from "../../dist/index.js";
import { readNetwork } from "../../dist/node.js";
import { sharedPath } from "../support/shared.js";
import { printTable, withProcessorTime } from "./measure.js";

const CASES = [
  ["matpower/case_RTS_GMLC.m", 3000],
  ["pglib-opf/pglib_opf_case500_goc.m", 1000],
  ["pglib-opf/pglib_opf_case2000_goc.m", 300],
];

/** Every generator in service runs. */
function marketOf(network) {
  const units = network.generators.flatMap(({ inService, bus, pMinMw, pMaxMw, cost }, k) => {
    if (!inService || pMaxMw <= 0) return [];
    const [, marginalCost, quadraticCost] = cost.coefficients ?? [];
    const offer = cost.points ? { costCurve: cost.points } : { marginalCost, quadraticCost };
    return [
      { name: `unit${k + 1}`, bus, minMw: pMinMw, maxMw: pMaxMw, mustRun: true, initiallyOn: true, ...offer },
    ];
  });
  return createMarket({ network, units });
}

async function roll(file, intervals) {
  const market = marketOf(await readNetwork(sharedPath("data", file)));
  const session = openMarket(market);
  const changesAt = (k) => ({ demand: market.demandMw[0] * (0.93 + 0.06 * Math.sin(k / 12)) });
  const millisecondsOf = async (clear) => {
    const { seconds } = await withProcessorTime(async () => {
      for (let k = 0; k < intervals; k++) await clear(changesAt(k));
    });
    return (1000 * seconds) / intervals;
  };
  // The fresh calls come first, and warm the compiler for both.
  const fresh = await millisecondsOf((changes) => clearMarket(session.current(changes)));
  const open = await millisecondsOf((changes) => session.clear(changes));
  return [market.network.buses.length, market.units.length, intervals, open, fresh];
}

export async function run() {
  const rows = [];
  for (const each of CASES) rows.push(await roll(...each));
  printTable(["Buses", "Units", "Intervals", "clear (CPU ms)", "clearMarket (CPU ms)"], rows);
}
