// Hard commitments at the default gap and time limit, on all cores, beside HiGHS alone on our formulation.
// GRIDCONE_BASELINE_SECONDS changes the cap on the baseline, and 0 leaves it out.
import { availableParallelism } from "node:os";
import { clearMarket, createMarket } from "../../dist/index.js";
import { readMarket } from "../../dist/node.js";
import { sharedPath } from "../support/shared.js";
import { highsAlone, ownProgram } from "./highs-alone.js";
import { inChild, printTable } from "./measure.js";

const BASELINE_SECONDS = Number(process.env.GRIDCONE_BASELINE_SECONDS ?? 300);

const rtsDay = (day) => () => readMarket(sharedPath("data/pglib-uc/rts_gmlc", `${day}.json`));
const markets = {
  "RTS-GMLC 2020-01-27": rtsDay("2020-01-27"),
  "RTS-GMLC 2020-07-06": rtsDay("2020-07-06"),
  "RTS-GMLC 2020-11-25": rtsDay("2020-11-25"),
  "Belgian autumn weekday": async () => ({
    ...(await readMarket(sharedPath("data/belgian/autumn-weekday.json"))),
    priceCap: 3000,
  }),
  "Scarf's units, 24 periods": () =>
    createMarket({
      demand: Array.from({ length: 24 }, (_, t) => Math.round(85 + 40 * Math.sin(t / 4) + ((7 * t) % 5))),
      units: [
        { name: "smokestack", count: 5, maxMw: 16, marginalCost: 3, noLoadCost: 53, startupCost: 20 },
        { name: "high tech", count: 10, maxMw: 7, marginalCost: 2, noLoadCost: 30, startupCost: 10 },
      ],
    }),
};

export async function ours(name) {
  const result = await clearMarket(await markets[name](), { threads: availableParallelism() });
  return { seconds: result.seconds.total, gapPercent: result.gapPercent, cost: result.totalCost.toFixed(2) };
}

export async function baseline(name) {
  return highsAlone(ownProgram(await markets[name]()), 0.1, BASELINE_SECONDS);
}

export async function run() {
  const rows = [];
  for (const name of Object.keys(markets)) {
    const { result, peakMb } = await inChild(import.meta.url, "ours", name);
    const peer = BASELINE_SECONDS > 0 ? (await inChild(import.meta.url, "baseline", name)).result : {};
    const comparison = [peer.seconds ?? "", peer.gapPercent ?? ""];
    rows.push([name, result.cost, result.seconds, result.gapPercent, peakMb, ...comparison]);
  }
  printTable(["to 0.1%", "cost", "ours, s", "gap %", "MB", "HiGHS, s", "its gap %"], rows);
}
