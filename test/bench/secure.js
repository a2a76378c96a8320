// N-1 markets of UnitCommitment.jl: 36 hours, every contingency, and up to 6,468 buses.
import { clearMarket, solveOpf } from "../../dist/index.js";
import { readMarket, readNetwork } from "../../dist/node.js";
import { sharedPath } from "../support/shared.js";
import { inChild, printTable, withProcessorTime } from "./measure.js";

const INSTANCES = [
  ["1354pegase", 0.1, 300],
  ["1888rte", 0.1, 300],
  ["3375wp", 0.5, 300],
  ["6468rte", 1, 600],
];

export async function clearInstance(name, gapPercent, timeLimit) {
  const market = await readMarket(
    sharedPath(`data/unitcommitment-jl/matpower-case${name}-2017-02-01.json.gz`),
  );
  const { result, seconds } = await withProcessorTime(() => clearMarket(market, { gapPercent, timeLimit }));
  const size = [market.units.length, result.contingencies?.outages, result.limitPrices?.length];
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1024);
  return [name, ...size, result.status, Math.round(result.totalCost), result.gapPercent, seconds, megabytes];
}

const publicCase = (name) => readNetwork(sharedPath(`data/pglib-opf/pglib_opf_case${name}.m`));

async function secureOpf(name) {
  const network = await publicCase(name);
  const options = { model: "dc", contingencies: "all", emergencyFactor: 1.25, overloadPenalty: 1000 };
  const ac = await withProcessorTime(() => solveOpf(network));
  const secure = await withProcessorTime(() => solveOpf(network, options));
  return [name, secure.result.contingencies.outages, secure.seconds, ac.seconds, secure.seconds / ac.seconds];
}

/** How far DC prices are from the AC ones, without and with losses. */
async function lossErrors(name) {
  const network = await publicCase(name);
  const { buses } = await solveOpf(network);
  const errors = [];
  for (const losses of [false, true]) {
    const dc = await solveOpf(network, { model: "dc", losses });
    const misses = buses.map(({ lmp }, k) => Math.abs(lmp - dc.buses[k].lmp)).sort((a, b) => a - b);
    errors.push(misses.reduce((sum, miss) => sum + miss) / misses.length, misses[misses.length >> 1]);
  }
  return [name, ...errors];
}

export async function run() {
  printTable(["Case", "Outages", "N-1 DC (CPU s)", "AC (CPU s)", "Ratio"], [await secureOpf("2000_goc")]);
  printTable(
    ["Case", "Mean error, lossless", "Median", "Mean error, --losses", "Median"],
    [await lossErrors("118_ieee"), await lossErrors("300_ieee")],
  );
  const rows = [];
  for (const instance of INSTANCES) rows.push(await inChild(import.meta.url, "clearInstance", ...instance));
  printTable(
    ["Instance", "Units", "Outages", "Priced limits", "Status", "Cost", "Gap (%)", "CPU s", "Peak MB"],
    rows,
  );
}
