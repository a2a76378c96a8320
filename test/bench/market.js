// Auctions of 200 units beside the 10,000-bus bound, and the time to a proven 1% gap beside HiGHS alone, on our
// formulation and on PGLib-UC's as published.
// GRIDCONE_BASELINE_SECONDS changes the cap on the baseline, and 0 leaves it out.
import { readFileSync } from "node:fs";
import { boundOpf, clearMarket, createMarket } from "../../dist/index.js";
import { readMarket, readNetwork } from "../../dist/node.js";
import { randomStream } from "../support/random.js";
import { expectedRows, sharedPath } from "../support/shared.js";
import { highsAlone, ownProgram } from "./highs-alone.js";
import { alternate, geometricMean, inChild, printTable } from "./measure.js";
import { publishedProgram } from "./pglib-uc-model.js";

const BASELINE_SECONDS = Number(process.env.GRIDCONE_BASELINE_SECONDS ?? 600);

const fleets = {
  "20 to 400 MW": (next) => {
    const maxMw = 20 + 380 * next();
    const costs = {
      marginalCost: 15 + 40 * next(),
      startupCost: maxMw * (2 + 20 * next()),
      rampCost: 0.002 + 0.05 * next(),
    };
    return {
      maxMw,
      minMw: maxMw * (0.2 + 0.3 * next()),
      ...costs,
      previousMw: next() < 0.5 ? 0.8 * maxMw : 0,
    };
  },
  "Scarf's two kinds, varied by 5%": (next) => {
    const kind = next() < 1 / 3 ? [16, 3, 53, 0.1] : [7, 2, 30, 0.1];
    const [maxMw, marginalCost, startupCost, rampCost] = kind.map((value) => value * (0.95 + 0.1 * next()));
    return { maxMw, marginalCost, startupCost, rampCost, previousMw: next() < 0.3 ? maxMw : 0 };
  },
};

async function auctions() {
  const network = await readNetwork(sharedPath("data/pglib-opf/pglib_opf_case10000_goc.m"));
  const [bound] = await alternate([() => boundOpf(network, { local: false })], 1);
  const rows = [];
  for (const [name, unit] of Object.entries(fleets)) {
    const tasks = [0.3, 0.45, 0.6, 0.75, 0.9].map((share, seed) => {
      const next = randomStream(seed);
      const units = Array.from({ length: 200 }, (_, k) => ({ name: `unit${k}`, ...unit(next) }));
      const demand = share * units.reduce((sum, { maxMw }) => sum + maxMw, 0);
      return () => clearMarket(createMarket({ demand, units }), { gapPercent: 0.01 });
    });
    const runs = await alternate(tasks, 1);
    const slowest = Math.max(...runs.map(({ seconds }) => seconds));
    rows.push([
      name,
      Math.max(...runs.map(({ result }) => result.gapPercent)),
      slowest,
      bound.seconds,
      slowest / bound.seconds,
    ]);
  }
  printTable(
    ["200 units with ramp costs", "largest gap %", "slowest of 5, s", "10,000-bus bound, s", "ratio"],
    rows,
  );
}

/** From the file to checked prices. */
export async function ours(path) {
  const started = performance.now();
  const { gapPercent } = await clearMarket(await readMarket(path), { gapPercent: 1, timeLimit: 900 });
  return { seconds: (performance.now() - started) / 1000, gapPercent };
}

export async function baseline(path, formulation) {
  const program =
    formulation === "ours"
      ? ownProgram(await readMarket(path))
      : publishedProgram(JSON.parse(readFileSync(path, "utf8")));
  return highsAlone(program, 1, BASELINE_SECONDS);
}

export async function run() {
  await auctions();
  const formulations = BASELINE_SECONDS > 0 ? ["ours", "published"] : [];
  const rows = [];
  const ratios = formulations.map(() => []);
  for (const { file } of expectedRows("pglib-uc.csv")) {
    const path = sharedPath("data/pglib-uc", file);
    const { result, peakMb } = await inChild(import.meta.url, "ours", path);
    const row = [file, result.seconds, result.gapPercent, peakMb];
    for (const [k, formulation] of formulations.entries()) {
      const peer = (await inChild(import.meta.url, "baseline", path, formulation)).result;
      ratios[k].push(result.seconds / peer.seconds);
      row.push(peer.seconds, peer.ending, result.seconds / peer.seconds);
    }
    rows.push(row);
  }
  const peers = formulations.flatMap((name) => [`HiGHS on ${name}, s`, "ended", "ratio"]);
  printTable(["to a proven 1%", "ours, s", "gap %", "MB", ...peers], rows);
  formulations.forEach((name, k) =>
    console.log(`Geometric mean of the ratio, on ${name}: ${geometricMean(ratios[k]).toPrecision(2)}`),
  );
}
